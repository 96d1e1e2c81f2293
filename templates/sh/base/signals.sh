# shellcheck shell=sh
# Stopping. A reason to stop is a file in $_tmp, so that every subshell sees it; SIGURG only says "look again".
# `_in_watch` names the files that stop the current step: `stop`, and those of the timeouts around it.
# Cleanup watches `abandon` alone.
_on_abort='' _woken='' _children='' _echo_until=0

aborted() {
  local _flag=''
  for _flag in $_in_watch; do
    [ -s "$_tmp/$_flag" ] || continue
    until read -r _flag <"$_tmp/$_flag"; do :; done
    fail "$_flag" || return 0
  done
  return 1
}

# Runs between any two commands, so it must not change _r or the current error.
wake() {
  local _r='' _error='' _help='' _error_kind='' _unknown='' IFS=" $_tab$_nl"
  [ -z "$_children" ] || wake_children >/dev/null 2>&1
  if [ -n "$_on_abort" ] && aborted; then "$_on_abort"; fi
  _woken=1
}

# Twice, since bash sleeps through a signal that comes together with a child's end.
# shellcheck disable=SC2086
wake_children() {
  kill -URG $_children
  ({ exec 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-; sleep 1; kill -URG $_children; } &)
}

# The first signal stops the steps, the second gives up the cleanup, and the third ends the process.
# sudo and timeout pass on a signal that the whole group got as well, so one Ctrl-C can arrive twice.
interrupt() {
  local _r=''
  clock
  if [ ! -s "$_tmp/stop" ]; then
    _echo_until=$((_r + 200))
    echo "interrupted by SIG$1" >"$_tmp/stop"
  elif [ "$1" != HUP ] && [ "$_r" -ge "$_echo_until" ]; then
    [ ! -s "$_tmp/abandon" ] || exit "$2"
    echo "interrupted by SIG$1" >"$_tmp/abandon"
  fi
  wake
}

trap_signals() {
  trap 'interrupt INT 130' INT
  trap 'interrupt TERM 143' TERM
  trap 'interrupt HUP 129' HUP
  trap '_woken=1' PIPE
  trap wake URG
}

# Nobody reads our output any more.
reader_left() {
  [ -s "$_tmp/stop" ] || echo 'interrupted by SIGPIPE' >"$_tmp/stop"
  kill -URG "$$"
}

signal_exit_code() {
  read -r _r <"$_tmp/stop"
  case $_r in
    *HUP) _r=129 ;;
    *PIPE) _r=141 ;;
    *TERM) _r=143 ;;
    *) _r=130 ;;
  esac
}
