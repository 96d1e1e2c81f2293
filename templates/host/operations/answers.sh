# How an operation changes the host, and tells the controller.
# shellcheck disable=SC3043 # Operations may use `local`.

newline='
'
made_a_change=''

# tell TAG TEXT
tell() {
  local rest="$2"
  while [ "$rest" != "${rest#*"$newline"}" ]; do
    printf 'part %s\n' "${rest%%"$newline"*}"
    rest=${rest#*"$newline"}
  done
  printf '%s %s\n' "$1" "$rest"
}

# result NAME VALUE
result() {
  tell result "$1 $2"
}

# result_item NAME VALUE adds to a result that is a list.
result_item() {
  tell item "$1 $2"
}

# tell_lines TAG tells each line of its input.
tell_lines() {
  sed "s/^/$1 /"
}

# tell_file TAG FILE. The lines, with newlines between them, are the file: the last is empty if that ends in one.
tell_file() {
  local complaints
  { complaints=$({ { cat "$2" 2>&3 && echo; } | tell_lines "$1" >&4; } 3>&1); } 4>&1
  [ -z "$complaints" ] || refuse_after_tool "cannot read $2" "$complaints"
}

# refuse FAULT [HELP] ends the operation.
refuse() {
  tell fault "$1"
  [ -z "${2-}" ] || tell help "$2"
  exit 1
}

# refuse_after_tool FAULT OUTPUT, where the last line of a program's output gives the cause. The lines before it are
# shown as the step's stderr.
refuse_after_tool() {
  local cause="${2##*"$newline"}"
  [ "$cause" = "$2" ] || printf '%s\n' "${2%"$newline"*}" | tail -n 30 >&2
  # A shell starts its own complaints with a place in scc's code.
  case ${cause%%: line [0-9]*} in
    *[!:]' '*) ;;
    *) cause=${cause#*: line [0-9]*: } ;;
  esac
  case $2 in
    # The user's own command has spoken, and not a tool of scc's.
    "\`validate\` "*) refuse "$1: $cause" ;;
    # tar, for one, names this before its last line.
    *'No space left on device' | *"No space left on device$newline"*) refuse "$1: No space left on device" ;;
  esac
  case $cause in
    *'Permission denied' | *'not permitted') refuse "$1: ${cause##*: }" "set \`sudo\` to true to act as root" ;;
    *) refuse "$1${cause:+: $cause}" ;;
  esac
}

# Ends a check that is made ahead of its step (jobs/looks.sh), at the place from which a run would do more than it.
leave_to_its_turn() {
  [ -n "${__scc_looks_ahead-}" ] || return 0
  # In a subshell `exit` ends only that, so the controller is told too.
  tell change 'more than a look'
  exit 1
}

# change WHAT COMMAND... is the only way in which an operation changes anything, so a check cannot drift from a real
# run. The command runs in a subshell. reversals.sh says how to name what takes the change back.
change() {
  local what="$1" output has_failed=''
  shift
  leave_to_its_turn
  if ! is_check; then
    record begin_change "$what"
    output=$("$@" 2>&1) || has_failed=yes
    record end_change
    [ -z "$has_failed" ] || refuse_after_tool "cannot $what" "$output"
    made_a_change=yes
  fi
  tell change "$what"
}

# needs_earlier_change WHAT, such as "there is no user named shop". A check cannot tell whether a change that it left
# unmade would bring what is missing, so the operation ends there, and well. Otherwise this returns.
needs_earlier_change() {
  is_check && [ -n "${__scc_pending-}" ] || return 0
  tell depends "$1"
  exit 0
}

# refuse_missing FAULT [HELP] is `refuse`, for what an earlier change may bring, or take out of the way.
refuse_missing() {
  needs_earlier_change "$1"
  refuse "$@"
}

is_check() {
  [ "${__scc_performer:?}" != apply ]
}

# False in a check, which only names its changes.
has_changed() {
  [ -n "$made_a_change" ]
}
