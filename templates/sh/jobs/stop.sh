# shellcheck shell=sh
# Another shell stops the job, since its own is busy. That happens in the background, while the job's last output is
# still read. Fails when the run no longer waits for such things.
stop_job() {
  local _manner=patiently _seconds=20
  [ ! -e "$_tmp/abandon.QUIT" ] || { _is_stopping=hurriedly && return 1; }
  # Giving up ends a wait that is under way. But the handler that it cuts off must still be stopped.
  if [ -e "$_tmp/abandon" ]; then
    [ "$_is_stopping" != patiently ] || return 1
    _manner=hurriedly _seconds=6
  fi
  [ -z "$_is_stopping" ] || return 0
  _is_stopping=$_manner
  (
    # Not ignored, since the shell that this opens would inherit that.
    trap _woken=1 TERM HUP PIPE
    # shellcheck disable=SC2317
    aborted() { false; }
    _can_ask='' _timer=''
    after_seconds "$_seconds" 0 tell_reader 'stopped 1'
    stop_processes "$_shell_identity" yes
    _returned=$?
    cancel_timer
    tell_reader "stopped $_returned"
  ) </dev/null >/dev/null 2>&1 5>&- 6>&- 7>&- &
}

# stop_processes IDENTITY OWNS_PIPES. What a step started through sudo takes root to stop.
stop_processes() {
  local _cwd='' _job_stdin='' _on_message='' _own_transport='' _heard='' _complaint='' _code='' _escalate=''
  local _script_env='' _script_sink=''
  local _stop_values='' _user="$_become"
  quote "$1"
  _stop_values="identity=$_r owns_pipes=$2"
  if [ -n "$_enter_sudo" ] && [ "$_user" != root ]; then
    if [ "$_job_on" = local ] || { host_flag sudo true && [ "$_r" = true ]; }; then _escalate=yes; fi
  fi
  run_stored "$_user" _code_stop "$_stop_values found= may_escalate=$_escalate" || return
  if [ "$_code" = 3 ]; then
    _stop_values="$_stop_values found='$_heard' may_escalate="
    run_stored root _code_stop "$_stop_values" || run_stored "$_user" _code_stop "$_stop_values" || return
  fi
  [ "$_code" = 0 ]
}

# A relay holds back a line without an end until the shell has gone, which may be after the stop has been confirmed.
# The timer is for a link that has stalled, or a process that escaped with the job's output.
await_relays() {
  local _message='' _timer=''
  [ "$_drained" -lt 2 ] || return 0
  after_seconds 2 0 tell_reader late
  while [ "$_drained" -lt 2 ] && [ "$_message" != late ] && [ ! -e "$_tmp/abandon" ]; do
    next_message
    [ "$_message" != drained ] || _drained=$((_drained + 1))
  done
  cancel_timer
}

report_stop() {
  _code=''
  [ "$_message" != 'stopped 0' ] || return 0
  place_name
  log warn "could not confirm that the step has stopped on $_r: it may still be running"
}
