# For an operation with a `source` field, which names a file, folder or glob on the controller. The host is told what
# that holds, and is sent only the files that it asks for.
#
#   $source_kind     `file` or `folder`. A glob is a folder of its matches
#   $source_entries  its entries with their digests, as ../files/README.md describes them
#   $source_path     where it is on this host, after `need_source`
# shellcheck disable=SC3043 # Operations may use `local`.
# shellcheck disable=SC2016 # The single quotes hold awk.
# shellcheck disable=SC2034 # The operation reads `source_path`.
# shellcheck disable=SC2154 # The library sets `newline`.

. ./scratch.sh

source_kind=${__scc_source_kind-}
source_entries=${__scc_source_entries-}
source_entries=${source_entries%"$newline"}$newline

# find_source_on_host PATH is for an operation that has `remote`. With that, the source needs no sending.
find_source_on_host() {
  [ -z "$source_kind" ] || return 0
  expect_reachable "$1"
  [ -e "$1" ] || refuse_missing "$1 does not exist on the host"
  source_path=$1 source_kind='file'
  [ ! -d "$1" ] || source_kind=folder
}

# Prints the path of each file, such as ./lib/a.so, as a list of entries spells it.
source_files() {
  printf '%s' "$source_entries" | awk -F '\t' '$1 == "file" { print $5 }'
}

# Prints a SHA-256 of the source's names, modes and contents. That of a single file is its own.
source_digest() {
  case $source_kind in
    file) printf '%s' "$source_entries" | cut -f 4 ;;
    *) printf '%s' "$source_entries" | awk -F '\t' 'NF && $5 != "."' | sort | digest_of_input ;;
  esac
}

need_whole_source() {
  need_source '*'
}

# need_source PATH... returns once these files of `source_files` are below $source_path. To get them it ends the
# script, which the controller then runs again from the top. So it must be called outside any subshell, and before any
# change.
need_source() {
  local needs wanted
  [ -n "${__scc_source_kind-}" ] || return 0
  need_programs awk
  make_scratch
  source_path=$scratch/source
  wanted=$(printf '%s\n' "$@")$newline
  touch "$scratch/asked"
  needs=$(printf '%s' "$wanted$newline$source_entries" | print_needs) || refuse 'cannot work out which files are needed'
  [ -n "$needs" ] || return 0
  printf '%s' "$wanted" >>"$scratch/asked"
  printf '%s\n' "$needs" | tell_lines data
  ask_controller source
}

# Reads the wanted paths, an empty line and the entries. It answers as a survey does, leaving out what has been sent.
print_needs() {
  SCC_ASKED=$scratch/asked awk -F '\t' -v OFS='\t' '
    function print_folders_above(path) {
      if (path == ".") return
      sub("/[^/]*$", "", path)
      if (!(path in unprinted)) return
      print_folders_above(path)
      print unprinted[path]
      delete unprinted[path]
    }
    BEGIN { while ((getline line <ENVIRON["SCC_ASKED"]) > 0) was_asked[line] = 1 }
    !is_past_wanted {
      if ($0 == "") is_past_wanted = 1
      else is_wanted[$0] = 1
      next
    }
    NF == 0 || ("*" in was_asked) { next }
    { entry = $1 OFS $2 OFS $3 OFS "-" OFS $5 OFS $6 OFS ($1 == "file" ? "content" : "making") }
    $1 == "folder" { unprinted[$5] = entry }
    ($5 in was_asked) || !("*" in is_wanted) && !($5 in is_wanted) { next }
    {
      print_folders_above($5)
      print entry
      delete unprinted[$5]
    }'
}
