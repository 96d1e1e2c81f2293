# The plan for putting a tree in place: lines of a step's name and its words, with tabs between. Most lines have many
# paths, so that there is no process for each file.
#
# Each folder that exists and gains something gets a private stage, named `$stage`. All that is new goes there first,
# so that the last move is a rename within one file system.
. ./destination.sh

# A file that a rename would not put right is put in place alone: one behind a link, in a closed folder, with an owner
# or an ACL that a new file would not have, or that may turn out to be the same.
find_route='
  BEGIN {
    split(ENVIRON["SCC_IDS"], ids, " ")
    for (at = 2; at in ids; at++) is_our_owner[ids[1] ":" ids[at]] = 1
  }
  {
    can_be_renamed_over = found_kind == "file" && !is_behind_link && (("writable", parent) in fact) &&
      (ids[1] == 0 || (found_owner in is_our_owner)) && !(("acl", path) in fact)
    if (is_sent) route = found_kind == "" || (need == "content" && can_be_renamed_over) ? "staged" : "alone"
    else if (need == "making" && path != "." && (kind == "link" || found_kind == "")) route = "staged"
    else route = "stays"
  }
'

look_at_folders() {
  SCC_IDS="$(id -u) $(id -G)"
  export SCC_IDS
  # A glob has no entry for the destination itself.
  [ ! -w . ] || facts=$facts$newline=writable$tab.
  learn writable 'found_kind == "folder"' print_writable
}

look_at_acls() {
  learn acl 'is_sent && found_kind == "file"' print_with_acl
}

# `ls` marks an ACL with a plus, unless it is BusyBox's. No other word on its line has a dot.
print_with_acl() {
  if getfacl -s / >/dev/null 2>&1; then
    xargs -0 getfacl -sp | sed -n 's/^# file: /acl/p'
  else
    xargs -0 env TIME_STYLE=locale QUOTING_STYLE=literal ls -ldn | sed -n '/^..........+/p'
  fi
}

print_writable() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  xargs -0 sh -c 'for folder; do [ ! -w "$folder" ] || printf "%s\n" "$folder"; done' sh
}

# Prints the writable folder that gains the most bytes, if there is one. An archive that is unpacked there has the
# least to be copied to other file systems.
print_busiest_folder() {
  each_entry "$refuse_clashes$find_route"'
    route != "stays" {
      folder = (parent in gainer_of) ? gainer_of[parent] : parent
      if (kind == "folder") gainer_of[path] = folder
      gained[folder] += size + 1
      if ((("writable", folder) in fact) && gained[folder] > gained[busiest]) busiest = folder
    }
    END { print busiest }'
}

print_plan() {
  export SCC_STAGE="${stage?}"
  each_entry "$find_route"'
    # A line stays well inside the limit of every system on the length of a command.
    function add(step, word) {
      words[step] = words[step] OFS word
      if (length(words[step]) < 24000) return
      print step words[step]
      delete words[step]
    }

    # Works out where the entry is staged. What lies in a new folder is staged and moved with it.
    function stage_entry(   name, stage) {
      name = substr(path, length(parent) + 1)
      if (parent in staged_at) {
        staged = staged_at[parent] name
        return
      }
      stage = parent "/" ENVIRON["SCC_STAGE"]
      staged = stage name
      if (!has_stage[parent]++) add("stages", stage)
      add("carry" OFS parent, path)
      if (has_owner) add("staged_owners", staged)
      if (is_link_in_the_way && kind == "folder") add("links_in_the_way", path)
      add("move" OFS parent, staged)
    }

    # A folder must be writable to be moved, so one that is not gets its mode last.
    # Unless it is given five digits, GNU chmod leaves the setgid bit that a folder has inherited.
    function plan_new_folder(place) {
      if (given_mode != "") mode = ENVIRON["SCC_FOLDER_MODE"]
      add("staged_modes" OFS "0" substr(mode, 1, 1) "7" substr(mode, 3), place)
      if (substr(mode, 2, 1) != "7") add("modes" OFS mode, path)
    }

    function is_misowned() { return has_owner && !(("owned", path) in fact) }

    # What a fetch brings is not to run with the rights of its new owner.
    function kept_mode() {
      return is_misowned() && ENVIRON["SCC_IS_FETCH"] != "" ? "0" substr(found_mode, 2) : found_mode
    }

    # Most files have the right mode as they come out of the archive.
    function plan_new_file(   wanted) {
      if (found_kind == "file") add("old_owners" OFS found_owner, staged)
      wanted = given_mode != "" ? given_mode : found_kind == "file" ? kept_mode() : mode
      add((wanted == mode && mode ~ /^0[67]/ ? "archived_modes" : "staged_modes") OFS wanted, staged)
    }

    # chown clears the setuid bit, so a file that has one gets its mode again.
    function plan_attributes(   wanted) {
      if (is_misowned()) add(is_behind_link ? "owners_behind_links" : "owners", path)
      wanted = given_mode == "" ? kept_mode() : given_mode
      if (kind == "file" && (wanted != found_mode || is_misowned() && wanted !~ /^0/)) add("modes" OFS wanted, path)
    }

    kind == "folder" && path != "." { add("folders", path) }
    need == "attributes" && found_kind == "" {
      print path " has gone since it was surveyed" >"/dev/stderr"
      exit 1
    }
    route == "alone" { print "alone", mode, path }
    route == "stays" && need != "nothing" && found_kind != "" { plan_attributes() }
    # Before the moves, or the files of a private folder would be readable for a moment.
    path == "." && need == "making" { plan_new_folder(".") }
    route == "staged" {
      stage_entry()
      if (kind == "link") print "links", target, path
      if (kind == "file") plan_new_file()
      if (kind == "folder") plan_new_folder(staged_at[path] = staged)
    }
    END { for (step in words) print step words[step] }'
}

# perform STEP COMMAND... runs the command on the words of each of that step's lines in `$plan`.
perform() {
  step=$1
  shift
  set -f
  IFS=$newline
  for line in ${plan?}; do
    case $line in
      "$step$tab"*) perform_line "$@" || exit ;;
    esac
  done
  split_as_usual
}

perform_line() {
  set -f
  IFS=$tab
  # shellcheck disable=SC2086 # The line is split at its tabs.
  case $line in
    *\\*)
      for word in ${line#*"$tab"}; do
        unescape "$word"
        set -- "$@" "$unescaped"
      done
      ;;
    *) set -- "$@" ${line#*"$tab"} ;;
  esac
  split_as_usual
  "$@"
}

split_as_usual() {
  set +f
  IFS=" $tab$newline"
}
