# shellcheck shell=sh
# shellcheck disable=SC2016
_run_file='' _run_listed='' _run_on_terminal='' _run_with_resources='' _job_sink='' _job_env='' _script_env='' _script_sink='' _on_message=''

# Runs a step's command. See `perform` for the fields that it fills in.
run_job() {
  local _sink="${_job_sink:-output}" _become='' _form="$_job_form" _text="$_job_code" _values="$_job_values"
  local _input=none _interpreter='' _environment=''
  [ -z "$_job_has_stdin" ] || _input=text
  # shellcheck disable=SC2086
  append _interpreter $_job_shell
  _environment=$_job_env
  [ -n "$_environment" ] || { env_words && _environment=$_r; }
  case $_form in
    argv) _text=$_job_argv ;;
    file) "$_run_file" || return ;;
    code) [ -z "$_interpreter" ] || [ -n "$_values" ] || is_a_shell "$_job_shell" || _form=text ;;
  esac
  enter_place "$_job_sudo" || return
  if [ -n "$_job_interactive" ]; then
    "$_run_on_terminal"
  elif [ -n "$_job_cpus$_job_gpus" ]; then
    "$_run_with_resources"
  else
    dispatch_job
  fi
}

dispatch_job() {
  if [ -n "$_become" ] && [ "$_form" = argv ] && [ -z "$_job_detach" ]; then "$_run_listed"; else with_shell perform; fi
}

is_a_shell() {
  local _word=''
  for _word in $1; do
    _word=${_word##*/}
    case ${_word%%[0-9.]*} in sh | bash | rbash | dash | ash | zsh | ksh | mksh | oksh | pdksh | yash | posh) return 0 ;; esac
  done
  return 1
}

# Sets `_become`, unless the host runs all as the login user, and takes the scenario's lock there.
enter_place() {
  _become=$1
  [ "$_job_on" != local ] || return 0
  if [ -n "$_become" ]; then
    host_flag sudo true || return
    [ "$_r" = true ] || _become=''
  fi
  [ -z "$_take_lock" ] || "$_take_lock"
}

# host_flag FIELD DEFAULT
host_flag() {
  host_field "$_job_on" "$1" || return
  _r=${_r:-$2}
  case $_r in true | false) ;; *) to_boolean "s$_r" "$1" && _r=${_r#b} ;; esac
}

# run_script SUDO CODE VALUES [INPUT] runs code of our own on `_job_on`, and leaves its output in `_heard` and
# `_complaint`. INPUT is `text` for `_job_stdin`, `stream` for the lines that `_feed` sends, or `channel`.
run_script() {
  local _sink="${_script_sink:-hear}" _become="$1" _form=code _text="$2" _values="$3" _input="${4:-none}"
  local _interpreter='' _environment="$_script_env" _job_errexit='' _job_detach=''
  _heard='' _complaint=''
  with_shell perform
}

# Sends a job to the shell at hand, and follows it to its end.
perform() {
  local _on_abort=interrupt_reader _stdout_part='' _stderr_part='' _message='' _fault='' _ends=0 _is_stopping='' _feeder=''
  local _unsent=''
  ! aborted || return 1
  _is_spent=1
  if send_field code "$_text" && send_field values "$_values" && send_field env "$_environment" &&
    send_field cwd "$_cwd" && send_field shell "$_interpreter" && send_field log "$_job_detach" &&
    send_field stdin "$_job_stdin"; then
    ! aborted || return 1
    printf '%s_scc_job %s %s "%s" %s\n' "$_unsent" "$_form" "$_input" "$_job_errexit" "$_run_id$_job_on.${_shell##*.}.$_shell_turn" >&5
    [ "$_input" != stream ] || "$_feed"
    follow_job
    # Its last line must not land in the next request.
    [ -z "$_feeder" ] || [ -n "$_is_spent" ] || wait "$_feeder"
  fi
  [ -z "$_stdout_part" ] || "$_sink" stdout "$_stdout_part"
  [ -z "$_stderr_part" ] || "$_sink" stderr "$_stderr_part"
  job_outcome
}

# Each stream reports the end. `_on_message` is for what a job says besides, and ends the wait by failing.
follow_job() {
  local _has_left=''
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
      'stopped '*) return 0 ;;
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
    missing:*) fail "the folder \`$_cwd\` does not exist on $_r" 'create it first, or correct `cwd`' ;;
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
