# shellcheck shell=sh
# A job on the shell at hand. Its caller sets `_form`, `_text`, `_values`, `_input`, `_interpreter`, `_environment` and
# `_sink`, and finds the exit code in `_code`.

perform() {
  local _on_abort=interrupt_reader _stdout_part='' _stderr_part='' _message='' _fault='' _ends=0 _is_stopping='' _feeder=''
  ! aborted || return 1
  _is_spent=1
  if send_job_request; then
    [ "$_input" != lines ] || "$_feed"
    follow_job
    # The last line that the feeder writes must not land in the next request.
    [ -z "$_feeder" ] || [ -n "$_is_spent" ] || wait "$_feeder"
  else
    _message=interrupted
  fi
  [ -z "$_stdout_part" ] || "$_sink" stdout "$_stdout_part"
  [ -z "$_stderr_part" ] || "$_sink" stderr "$_stderr_part"
  job_outcome
}

# Each stream reports the end. `_on_message` is for what a job says besides, and ends the wait by failing.
follow_job() {
  local _has_left='' _drained=0
  while [ "$_ends" -lt 2 ] || [ -n "$_is_stopping" ]; do
    next_message
    case $_message in
      end) _ends=$((_ends + 1)) ;;
      'end '*)
        _ends=$((_ends + 1)) _code=${_message#end }
        [ "$_code" = "${_code% left}" ] || _has_left=1 _code=${_code% left}
        ;;
      'fault '*) _fault=${_message#fault } ;;
      interrupted) { ! aborted && [ -z "$_overflow" ]; } || stop_job || return 0 ;;
      'stopped '*) await_relays; return 0 ;;
      drained) _drained=$((_drained + 1)) ;;
      gone | 'closed '*) [ -n "$_is_stopping" ] || return 0 ;;
      *) "${_on_message:-:}" || return 0 ;;
    esac
  done
  # What a background job prints later must not reach another step.
  _is_spent=$_has_left
}

job_outcome() {
  if [ -n "$_is_stopping" ] || [ "$_message" = interrupted ]; then
    [ -z "$_is_stopping" ] || report_stop
    aborted
    return 1
  fi
  [ "$_message" != handled ] || return 0
  if [ "$_ends" = 2 ] && [ -z "$_fault" ]; then
    [ "$_code" != 127 ] || { shell_path && note_path "$_r"; }
    return 0
  fi
  _code=''
  place_name
  case $_fault:$_message in
    missing:*) fail_missing "the folder \`$_cwd\` does not exist on $_r" 'create it first, or correct `cwd`' ;;
    closed:*) fail "the folder \`$_cwd\` on $_r is closed to this user" ;;
    log:*)
      fail "the log file \`$_job_detach\` cannot be written on $_r" \
        'give `detach` a file in a folder that exists and that this user can write'
      ;;
    program:*)
      fail "the script is a compiled program, and $_r has no temporary folder that lets programs run" \
        'upload it with `sftp_copy`, and run it from there'
      ;;
    :gone | ':closed 0') fail "the shell on $_r was killed while the step ran, so its outcome is unknown" ;;
    *)
      fail "the connection to $_r was lost while the step ran, so its outcome is unknown" \
        'the command may have finished, or may still be running: look at the host before you run it again'
      _error_kind=unknown
      await_lost_shells
      ;;
  esac
  return 1
}

# note_path PATH: the one that the job had, which its `env` may have replaced.
note_path() {
  local _word=''
  _job_path=$1
  eval "set -- $_environment"
  for _word; do
    case $_word in PATH=*) _job_path=${_word#PATH=} ;; esac
  done
}
