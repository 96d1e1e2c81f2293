# shellcheck shell=sh
# Steps that run at once. Each branch leaves its changes and outcome in a file, and then names itself on a FIFO.

# with_branches COMMAND...
# needs: mkfifo
with_branches() {
  local _running=0 _branch_fifo="$_tmp/ended.$_branch" _generated_name=''
  [ -p "$_branch_fifo" ] || mkfifo "$_branch_fifo" || fail "cannot make a FIFO in $_tmp" || return
  # A generated value is fixed once, so it must not be left to the branches.
  for _generated_name in $_generated; do
    root_variable "$_generated_name"
    get_variable "$_generated_name"
  done
  "$@" 7<>"$_branch_fifo"
}

# start_branch TAG COMMAND...
start_branch() {
  _serial=$((_serial + 1)) _running=$((_running + 1))
  run_branch "$@" &
  _children="$_children $!"
}

# A terminal signals the whole group, and the run's own process alone decides what that means. Unlike dash, bash would
# let SIGINT end a branch.
run_branch() {
  trap '' INT
  trap '_woken=1' TERM HUP PIPE
  _branch=$_branch.$_serial _branch_tag=$1 _branch_parent=$_branch_fifo
  _fork_depth=$_in_depth _children='' _changes='' _shared='' _tally='' _in_env_log='' _on_abort=''
  if [ -r /proc/self/stat ]; then read -r _pid _r </proc/self/stat; else _pid=$(exec sh -c 'echo "$PPID"'); fi
  trap wake URG
  trap 'echo "$_pid $_branch $_branch_tag" 1<>"$_branch_parent"' EXIT
  shift
  "$@"
  for _r in $_shared; do eval "note_change set_shared $_r \"\$$_r\""; done
  note_change rejoin "$_tally" "$_in_env_log"
  outcome_code
  printf '%s%s\n' "$_changes" "$_r" >"$_tmp/branch.$_branch" 2>/dev/null || true >"$_tmp/branch.$_branch"
  exit 0
}

# rejoin TALLY ENV_CHANGES: the parent takes over what a branch has counted, and its `environ` changes.
rejoin() {
  _tally=$_tally$1 _in_env=$_in_env$2 _in_env_log=$_in_env_log$2
}

# Leaves the outcome of the next branch to end, and its tag in _r.
await_branch() {
  hear_branch
  # shellcheck disable=SC2086
  join_branch $_r
}

# Gives the next line that a branch writes to the FIFO.
hear_branch() {
  local _line='' _rest=''
  until IFS='' read -r _rest <&7; do _line=$_line$_rest; done
  _r=$_line$_rest
}

# join_branch PID BRANCH TAG, as a branch says when it ends.
join_branch() {
  replace_all "$_children " " $1 " ' '
  _children=${_r% } _running=$((_running - 1))
  wait "$1" 2>/dev/null
  if [ -s "$_tmp/branch.$2" ]; then
    # shellcheck disable=SC1090
    . "$_tmp/branch.$2"
    : >"$_tmp/branch.$2"
  else
    fail 'a subshell could not say how its step ended' "look at the free space in $_tmp"
    end_failed
  fi
  _r=$3
}
