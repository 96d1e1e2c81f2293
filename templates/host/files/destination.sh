# What stands where a tree's entries are to go.
# shellcheck disable=SC2034 # The scripts that include this file read the variables that it sets.
. ./entries.sh
: "${destination?}" "${mode?}" "${user?}" "${group?}" "${is_fetch?}"

# `learn` would not notice that one of them is missing.
expect_programs awk tr xargs

export SCC_MODE="$mode" SCC_USER="$user" SCC_GROUP="$group" SCC_IS_FETCH="$is_fetch"
export SCC_IS_EXACT="${is_exact-}"

# For each entry this sets `found_kind`, which is empty if nothing is there, and otherwise `found_mode`, `found_owner`
# and `found_size`. An upload looks at what is behind a link. To a fetch the link is in the way, and is replaced: an
# earlier fetch may have brought it, and it could lead anywhere. An archive's file replaces a link too, as with tar.
entry_rules=$entry_rules'
  BEGIN {
    kinds["-"] = "file"; kinds["d"] = "folder"; kinds["l"] = "link"
    has_owner = (ENVIRON["SCC_USER"] ENVIRON["SCC_GROUP"]) != ""
    given_mode = ENVIRON["SCC_MODE"] ""
  }
  ENVIRON["SCC_IS_EXACT"] != "" { given_mode = kind == "file" ? mode : "" }
  {
    attributes = (parent in is_new) ? "" : fact["found", path]
    found_kind = ""
    is_behind_link = is_link_in_the_way = 0
  }
  attributes != "" && kind != "link" && attributes ~ /^l/ {
    is_behind_link = 1
    is_link_in_the_way = ENVIRON["SCC_IS_FETCH"] != "" || ENVIRON["SCC_IS_EXACT"] != "" && kind == "file"
    if (is_link_in_the_way) attributes = ""
    else if (fact["behind", path] != "") attributes = fact["behind", path]
  }
  attributes != "" {
    split(attributes, found, " ")
    letter = substr(attributes, 1, 1)
    found_kind = (letter in kinds) ? kinds[letter] : "special file"
    found_mode = four_digits(found[2]); found_owner = found[3]; found_size = found[4] ""
  }
  kind == "folder" && found_kind == "" { is_new[path] = 1 }
'

# A file never replaces a folder or the reverse, and a fetch writes to no device.
refuse_clashes='
  found_kind != "" && (kind == "folder") != (found_kind == "folder") ||
  found_kind == "special file" && ENVIRON["SCC_IS_FETCH"] != "" {
    print "it is a " found_kind ", and the source is a " kind "\n" path >"/dev/stderr"
    exit 74
  }
'

# Sets `path` to the destination, and is true if that is a folder already.
find_destination() {
  anchor "$destination"
  if [ -n "$is_fetch" ] && [ -L "$path" ]; then
    return 1
  fi
  [ -d "$path" ] || [ ! -e "$path" ] || fail 'it is not a folder'
  [ -d "$path" ]
}

# Learns what is at each entry's path below the working folder.
look_at_entries() {
  # With a stat that does not work every file would seem to be new.
  examine .
  learn found 'path != ""' print_attributes
  has_links || return 0
  learn behind 'is_behind_link' print_attributes -L
}

has_links() {
  case $facts in
    *"$tab"l*) return 0 ;;
    *) return 1 ;;
  esac
}

# Learns which entries have the owner that they should. If there is no such user none has, and chown will say so.
look_at_owners() {
  [ -n "$user$group" ] || return 0
  learn owned 'found_kind != "" && !is_behind_link' print_owned ''
  learn owned 'found_kind != "" && is_behind_link' print_owned -H
}

# print_owned FIND_OPTION
print_owned() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  xargs -0 sh -c 'find $0 "$@" -prune ${SCC_USER:+-user "$SCC_USER"} ${SCC_GROUP:+-group "$SCC_GROUP"} -print' "$1"
}
