# shellcheck shell=sh
# A branch is a subshell, so it notes what it changes, for its parent to do again.
_branch=0 _serial=0 _fork_depth=-1 _changes='' _shared=''

# note_change COMMAND...
note_change() {
  [ "$_branch" != 0 ] || return 0
  local _r=''
  quote_all "$@"
  _changes=$_changes$_r$_nl
}

# share VARIABLE: its value goes back to the parent when this branch ends.
share() { [ "$_branch" = 0 ] || is_among "$1" "$_shared" || _shared="$_shared $1"; }

# set_shared VARIABLE TEXT
set_shared() {
  eval "$1=\$2"
  share "$1"
}
