# shellcheck shell=sh
# Stopping. A reason to stop is a file in $_tmp, so that every subshell sees it; SIGURG only says "look again".
# The files are empty, and say all with their names, so that a run can still be stopped when the disk is full.
# `_in_watch` names the files that stop the current step: `stop`, and those of the timeouts and halts around it.
# Cleanup watches `abandon` alone.
_on_abort='' _woken='' _children='' _echo_until=0
_halted='stopped, since another step failed'

aborted() {
  local _flag=''
  for _flag in $_in_watch; do
    [ -e "$_tmp/$_flag" ] || continue
    explain_stop "$_flag"
    return 0
  done
  return 1
}

# explain_stop FLAG sets the current error. The name of a timeout's flag ends in its milliseconds.
explain_stop() {
  local _r=''
  case $1 in
    timeout.*)
      if [ "${1##*.}" -lt 1000 ]; then _r="${1##*.} ms"; else as_seconds "${1##*.}"; _r="$_r s"; fi
      fail "timed out after $_r"
      ;;
    halt.*) fail "$_halted" ;;
    *) signal_behind "$1"; fail "interrupted by SIG$_r" ;;
  esac
}

# raise_flag stop|abandon SIGNAL
raise_flag() { true >"$_tmp/$1.$2"; true >"$_tmp/$1"; }

signal_behind() {
  for _r in HUP INT TERM QUIT PIPE; do
    [ ! -e "$_tmp/$1.$_r" ] || return 0
  done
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
  if [ ! -e "$_tmp/stop" ]; then
    _echo_until=$((_r + 200))
    raise_flag stop "$1"
  elif [ "$1" != HUP ] && [ "$_r" -ge "$_echo_until" ]; then
    [ ! -e "$_tmp/abandon" ] || exit "$2"
    raise_flag abandon "$1"
  fi
  wake
}

trap_signals() {
  trap 'interrupt INT 130' INT
  trap 'interrupt TERM 143' TERM
  trap 'interrupt HUP 129' HUP
  # Node ends at once on this one. Branches never hear it, so they are told to end with no cleanup.
  trap 'raise_flag stop QUIT; raise_flag abandon QUIT; wake' QUIT
  trap '_woken=1' PIPE
  trap wake URG
}

# If a signal comes just before `read` starts to wait, bash runs its trap only after the next line, which a silent step
# may never write. So a process beside it hears what is sent to the whole group, as Ctrl-C is, and wakes it. If the
# run has not begun to stop a second later, the signal was lost, and is sent again.
# needs: sleep
watch_for_missed_signal() {
  local _heard_signal='' _sent_signal=URG
  [ -n "${BASH_VERSION-}" ] || return 0
  ({
    trap _heard_signal=INT INT
    trap _heard_signal=TERM TERM
    trap _heard_signal=HUP HUP
    while [ -d "$_tmp" ] && [ ! -e "$_tmp/stop" ] && kill -0 $$; do
      if [ -n "$_heard_signal" ]; then
        kill -s "$_sent_signal" $$
        _sent_signal=$_heard_signal
      fi
      sleep 1
    done
  } &) </dev/null >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-
}

# Nobody reads our output any more.
reader_left() {
  [ ! -e "$_tmp/stop" ] || return 0
  raise_flag stop PIPE
  kill -URG "$$"
}

signal_exit_code() {
  signal_behind stop
  case $_r in
    HUP) _r=129 ;;
    QUIT) _r=131 ;;
    PIPE) _r=141 ;;
    TERM) _r=143 ;;
    *) _r=130 ;;
  esac
}
