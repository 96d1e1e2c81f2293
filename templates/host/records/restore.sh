# Puts back what keeping.sh has kept. It compares three states of each path: before the change, after it, and now.
# What is not as the change left it was written by someone else, and stays.
# shellcheck disable=SC2016 # The single quotes hold awk.
. ./states.sh
. ./spent-records.sh
. ../files/put-file.sh

# Reads states from the files that its arguments name, each after `when=NAME`. `now` must be the last.
state_rules='
  BEGIN { FS = OFS = "\t" }
  when == "paths" {
    paths[++count] = $1
    next
  }
  {
    kind[when, $1] = $2; mode[when, $1] = $3 ""; owner[when, $1] = $4
    data[when, $1] = $2 " " $5
  }
  function folder_above(path) {
    sub("/[^/]*$", "", path)
    return path
  }
  # A link that someone has put in the place of a folder could lead anywhere.
  function is_out_of_reach(path) {
    if (folder_above(path) in unreachable) return unreachable[path] = 1
    if (kind["now", path] == "link" && kind["after", path] != "link") unreachable[path] = 1
    return 0
  }
'

# plan_from RULES prints lines of a step and a path.
plan_from() {
  print_states "$scope" <"$reversal/touched" >"$reversal/now" || exit
  (cd "$reversal" && awk "$state_rules$1" when=paths touched when=before before when=after after when=now now)
}

contents_rules='
  function plan(path,   before, now) {
    before = data["before", path]; now = data["now", path]
    if (before == data["after", path] || before == now) return
    if (now != "" && now != data["after", path]) {
      print "changed", path
      return
    }
    if (kind["now", path] == "file" && kind["before", path] == "file") {
      print "rewrite", path
      return
    }
    if (kind["now", path] == "folder") print "folder", path
    else if (now != "" && (before == "" || kind["before", path] == "folder")) print "remove", path
    if (before == "") return
    if (!(folder_above(path) in is_put_back)) print "put", path
    is_put_back[path] = 1
  }
  END { for (at = 1; at <= count; at++) if (!is_out_of_reach(paths[at])) plan(paths[at]) }
'

# chown clears the setuid bit, so a new owner brings the mode with it. GNU chmod needs five digits to clear a folder's.
attributes_rules='
  function plan(path,   is_misowned) {
    if (kind["now", path] == "" || kind["now", path] != kind["before", path]) return
    if (data["before", path] != data["after", path] && data["before", path] != data["now", path]) return
    is_misowned = owner["now", path] != owner["before", path]
    if (is_misowned) print "owner=" owner["before", path], path
    if (kind["now", path] != "link" && (is_misowned || mode["now", path] != mode["before", path]))
      print "mode=0" mode["before", path], path
  }
  END { for (at = 1; at <= count; at++) if (!is_out_of_reach(paths[at])) plan(paths[at]) }
'

# restore_paths REVERSAL attributes|contents sets `stays` to why something could not be put back, or to nothing.
restore_paths() {
  reversal=$1 scope=${2#contents} stays=''
  print_touched "$reversal" >"$reversal/touched" || exit
  [ -n "$scope" ] || restore_contents
  plan=$(plan_from "$attributes_rules") || exit
  for step in $(printf '%s\n' "$plan" | cut -f 1 | sort -ru); do
    case $step in
      owner=*) with_paths_of "$step" chown -h "${step#*=}" || exit ;;
      mode=*) with_paths_of "$step" chmod "${step#*=}" || exit ;;
    esac
  done
}

restore_contents() {
  plan=$(plan_from "$contents_rules") || exit
  # Nothing can be removed from a folder that the change made read-only.
  with_paths_of folder chmod u+rwx 2>/dev/null
  with_paths_of remove rm -f || exit
  for_paths_of folder remove_spent_records
  with_paths_of folder rmdir 2>/dev/null
  for_paths_of rewrite rewrite_file
  for_paths_of put put_back
  for_paths_of folder note_folder_that_stays
  for_paths_of changed note_changed_path
}

# paths_of STEP prints them, each before the folder that holds it.
paths_of() {
  printf '%s\n' "$plan" | awk -F "$tab" -v step="$1" '$1 == step { print $2 }' | sort -r
}

# with_paths_of STEP COMMAND... runs the command on many paths at once.
with_paths_of() {
  step_paths=$(paths_of "$1")
  shift
  [ -n "$step_paths" ] || return 0
  printf '%s\n' "$step_paths" | while IFS= read -r step_path; do printf '%b\000' "$step_path"; done | xargs -0 "$@"
}

# for_paths_of STEP FUNCTION
for_paths_of() {
  paths_of "$1" >"$reversal/step" || exit
  while IFS= read -r step_path; do
    unescape "$step_path"
    "$2" "$unescaped" </dev/null || exit
  done <"$reversal/step"
}

# As an upload would, so that it also works on a bind mount and in a folder that is closed to this user.
rewrite_file() (
  examine "$reversal/old/$1"
  destination=$1 size=$found_size mode=$found_mode user='' group='' digest='' source_mode='' append=''
  put_file <"$reversal/old/$1" >/dev/null
)

# The path gets all of it at once, by a rename.
put_back() (
  ! is_real_folder "$1" || return 0
  [ -d "${1%/*}" ] || fail "its folder has gone; what it held before is in $reversal/old${1#.}"
  stage=$(mktemp -d "${1%/*}/.scc-XXXXXXXX") || exit
  trap 'remove_all "$stage"' EXIT
  trap 'exit 1' HUP INT PIPE TERM
  cp -a "$reversal/old/$1" "$stage/" || exit
  ! is_real_folder "$stage/${1##*/}" || chmod u+w "$stage/${1##*/}" || exit
  mv -f "$stage/${1##*/}" "${1%/*}/"
)

note_folder_that_stays() {
  is_real_folder "$1" || return 0
  [ -n "$(ls -A "$1")" ] || rmdir "$1" || exit
  [ ! -d "$1" ] || stays=${stays:-"${1#.} has gained other files"}
}

note_changed_path() {
  stays="${1#.} has changed since"
  ! exists "$reversal/old/$1" || stays="$stays; what it held before is in $reversal/old${1#.}"
}
