# shellcheck shell=sh
# `retry` and `timeout`.

# The step has changed something if any attempt has, since a later one finds that work done.
with_retry() {
  local _attempts_changed=''
  in_scope i make_attempts || end_failed
  _end_changed=${_end_changed:-$_attempts_changed}
}

make_attempts() {
  local _attempt=1 _attempts=1 _delay=0 _first_trail="$_in_trail" _in_trail="$_in_trail"
  option attempts && to_integer "${_r:-n1}" attempts 1 || return
  _attempts=$_r
  while :; do
    declare_variable scc__attempt "n$_attempt"
    run_attempt
    _attempts_changed=${_attempts_changed:-$_end_changed}
    judge_attempt || return
    performer recovers_from_failure || return 0
    first_fault && [ "$_attempt" -lt "$_attempts" ] && [ -z "$_end_exit" ] && ! aborted || return 0
    # The command may have run to its end, or may still be running.
    [ "$_fault_kind" != unknown ] || return 0
    if has_part retry_when && [ "$_fault_kind" != unmet ]; then
      holds retry_when || return
      [ "$_r" = btrue ] || return 0
    fi
    delay_after || return
    _delay=$_r
    step_retried "$_attempt" "$_attempts" "$_delay"
    ! has_part on-retry || in_scope i before_retry || return 0
    pause "$_delay"
    if aborted; then _end_faults=''; add_fault; return 0; fi
    _attempt=$((_attempt + 1))
    _in_trail=$_first_trail~$_step_id#$_attempt
  done
}

# Binds `result`, and fails a success that does not yet meet `until`.
judge_attempt() {
  record_of
  declare_variable scc__result "$_r"
  [ "$_end_status" = ok ] && performer recovers_from_failure && has_part retry_until || return 0
  holds retry_until || return
  [ "$_r" = bfalse ] || return 0
  "$_step" unmet
  _error_kind=unmet
  add_fault
}

# Leaves the milliseconds to wait after the current attempt in _r.
delay_after() {
  local _first=0 _longest='' _backoff=1 _jitter=0
  option delay && to_duration "${_r:-n0}" delay && _first=$_r &&
    option max_delay && { [ -z "$_r" ] || to_duration "$_r" max_delay; } && _longest=$_r &&
    option backoff && to_number "${_r:-n1}" backoff && _backoff=n$_r &&
    option jitter && to_number "${_r:-n0}" jitter && _jitter=n$_r || return
  _r=$_first
  [ "$_backoff$_jitter$_longest" != n1n0 ] || return 0
  clock
  run_awk 'function main(  longest, delay) {
    if (A[3] + 0 < 1) refuse("backoff must be at least 1, not " A[3])
    if (A[4] + 0 < 0 || A[4] + 0 > 1) refuse("jitter must be from 0 to 1, not " A[4])
    longest = A[2] == "" ? 2147483647 : A[2] + 0
    for (delay = A[1] + 0; --A[5] > 0 && delay < longest; ) delay *= A[3]
    srand(A[6] % 1000000)
    delay = (delay < longest ? delay : longest) * (1 + A[4] * (2 * rand() - 1))
    give(sprintf("%.0f", delay < longest ? delay : longest))
  }' "$_first" "$_longest" "${_backoff#?}" "${_jitter#?}" "$_attempt" $((_r + _pid))
}

# False when the handler ends the step.
before_retry() {
  local _outcome='' _handler_faults='' _handler_exit='' _handler_changed=''
  declare_error
  outcome_code
  _outcome=$_r
  run_role on-retry
  _handler_faults=$_end_faults _handler_exit=$_end_exit _handler_changed=$_end_changed
  eval "$_outcome"
  _end_faults=$_end_faults$_handler_faults _end_exit=$_handler_exit _end_changed=${_end_changed:-$_handler_changed}
  [ -z "$_handler_faults$_handler_exit" ]
}

# with_timeout COMMAND
with_timeout() {
  local _timer_pid='' _timer_flag='' _in_watch="$_in_watch"
  option timeout || { end_failed; return; }
  [ -n "$_r" ] || { "$@"; return; }
  to_duration "$_r" timeout || { end_failed; return; }
  [ "$_r" -gt 0 ] || fail 'timeout must be more than zero' 'leave it out for no limit' || { end_failed; return; }
  _serial=$((_serial + 1))
  _timer_flag=timeout.$_branch.$_serial.$_r
  run_timer "$_r" >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&- &
  _timer_pid=$! _in_watch="$_in_watch $_timer_flag"
  "$@"
  true >"$_tmp/$_timer_flag.over"
  kill "$_timer_pid" 2>/dev/null
  if [ -e "$_tmp/$_timer_flag" ] && first_fault; then
    _fault_code=${_fault_code:-124}
    rewrite_first_fault
  fi
  return 0
}

# A shell that has only just been forked can lose a TERM. So a quick step also leaves a file, and `sleep` gets KILL.
run_timer() {
  local _earlier_job="$!"
  exec >/dev/null 2>&1
  trap '[ "$!" = "$_earlier_job" ] || kill -KILL "$!"; exit' TERM HUP
  [ ! -e "$_tmp/$_timer_flag.over" ] && [ -d "$_tmp" ] || exit
  start_sleep "$1"
  wait "$!" || exit
  true >"$_tmp/$_timer_flag" || exit
  # The signal is sent again and again, since bash sleeps through a signal that comes together with a child's end.
  while [ -d "$_tmp" ] && kill -URG "$_pid"; do
    start_sleep 1000
    wait "$!" || exit
  done
}
