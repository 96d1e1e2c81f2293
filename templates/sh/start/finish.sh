# shellcheck shell=sh
# The end of the run: what must be closed, the summary and the exit code.
_closers='' _host_rows=''

at_exit() { _closers="$1 $_closers"; }

finish_run() {
  local _closer='' _status=ok _code=0 _took=0 _in_watch=abandon
  ! first_fault || case $_fault_kind in host | unknown) _code=3 ;; *) _code=1 ;; esac
  _code=${_end_exit:-$_code}
  [ "$_code" != 0 ] || expect_no_change || { add_fault; _code=4; }
  # Before the closers, which free a little room.
  [ -z "$_has_started" ] || [ -z "$_end_faults" ] || has_room || log warn "the disk that holds $_tmp is full"
  for _closer in $_closers; do
    "$_closer" || { add_fault; [ "$_code" != 0 ] || _code=1; }
  done
  [ "$_code" = 0 ] || _status=failed _end_value=''
  case $_end_value in \?*) _end_value='' ;; esac
  if [ -n "$_has_started" ]; then list_hosts; elif [ "$_refusal_code" != 0 ]; then _status=refused _code=$_refusal_code; fi
  [ ! -e "$_tmp/stop" ] || { signal_exit_code; _status=interrupted _code=$_r; }
  clock
  _took=$((_r - _run_began))
  [ -z "$_wants_events" ] || run_finished_event "$_status" "$_code" "$_took"
  [ -z "$_has_started" ] || say 1 0 '' ''
  show_errors
  if [ -n "$_has_started" ]; then
    [ -z "$_end_faults" ] || say 1 0 '' ''
    performer describes_actions || show_hosts
    closing_line "$_status" "$_code" "$_took"
  fi
  [ -z "$_end_value" ] || [ "$_format" != text ] || show_result "$_end_value"
  write_reports
  if [ -n "$_output_lost$_events_lost" ]; then
    show_line 31 '' error: ' some output could not be written'
    [ "$_code" != 0 ] || _code=1
  fi
  exit "$_code"
}
