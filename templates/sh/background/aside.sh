# shellcheck shell=sh
# Work that goes on beside the steps. It is a branch whose end is a file, so that any process can wait for it.

# start_aside NAME COMMAND... leaves the process in $!.
start_aside() {
  local _branch_fifo="$_tmp/$1.ended" _running=0
  start_branch "$@"
}

# await_aside NAME PID, for one that has been told to end. It is woken again and again, since it may miss a signal.
await_aside() {
  local _in_watch='' _tries=0
  while [ ! -s "$_tmp/$1.ended" ] && [ -d "$_tmp" ] && kill -0 "$2" 2>/dev/null; do
    [ $(((_tries += 1) % 40)) != 1 ] || kill -URG "$2" 2>/dev/null
    pause 25
  done
}

# join_aside NAME PID also leaves its outcome.
join_aside() {
  local _running=0 _ended=''
  await_aside "$@"
  read -r _ended 2>/dev/null <"$_tmp/$1.ended" || _ended="$2 lost $1"
  # shellcheck disable=SC2086
  join_branch $_ended
}

# pause_until FLAGS MS
pause_until() {
  local _in_watch="$_in_watch $1"
  pause "$2"
}

# A run that was killed tells nobody.
is_run_alive() { kill -0 $$ 2>/dev/null; }
