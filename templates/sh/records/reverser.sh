# shellcheck shell=sh
# One rollback, or one --undo on a host. It goes on after a failure, to reverse as much as can be.

# Only --undo has this. A rollback runs `undo` steps and handlers as the scenario has them.
_perform_steps=''

# reversing COMMAND... gives rolled-back or failed, or nothing if the command found nothing to reverse.
reversing() {
  local _reversed=0 _unreversed=0 _repetitions='' _repeated="$_mark" _unreachable='' _repetition=''
  # An earlier rollback or --undo has failed at one of these repetitions.
  local _is_second_try=''
  "$@"
  # Where nothing was reversed, a restart would have nothing to take up.
  [ "$_reversed" != 0 ] || [ -n "$_is_second_try" ] || _repetitions=''
  eval "set -- $_repetitions"
  for _repetition; do eval "repeat_now $_repetition"; done
  case $_unreversed:$_reversed in 0:0) _r='' ;; 0:*) _r=rolled-back ;; *) _r=failed ;; esac
}

# reverse_job MACHINE ACCOUNT NUMBER LABEL. The label stands for its changes if the host cannot say what they were.
reverse_job() {
  local _job_on="$1" _record_account="${2#-}" _unreversed_before=''
  try_reversal "$4" request_record reversals job "$3" || return 0
  _unreversed_before=$_unreversed
  each_row "$_r" reverse_row
}

# reverse_row KIND REVERSAL OPERATION WHAT OUTCOME
reverse_row() {
  case $1:$5 in *-again:failed) _is_second_try=1 ;; esac
  case $1 in
    operation-again) add_repetition "$4" perform_reversal "$@" ;;
    *-again) repeat_afterwards "$4" perform_reversal "$@" ;;
    *) try_reversal "$4" perform_reversal "$@" ;;
  esac
  # A change's first reversal is performed last.
  case $2 in */1) ;; *) return 0 ;; esac
  case $1:$_unreversed in *-again:*) ;; *:"$_unreversed_before") tell_reversed "$4" ;; esac
  _unreversed_before=$_unreversed
}

# try_reversal WHAT COMMAND... notes a failure. A host that cannot be reached is tried only once.
try_reversal() {
  local _what="$1"
  shift
  if ! aborted && ! is_unreachable && "$@"; then return 0; fi
  [ "$_error_kind" != host ] || _unreachable="$_unreachable$_mark$_job_on $_error$_mark"
  give_up "$_what" "$_error"
  return 1
}

is_unreachable() {
  case $_unreachable in *"$_mark$_job_on "*) ;; *) return 1 ;; esac
  _r=${_unreachable#*"$_mark$_job_on "}
  ! fail "${_r%%"$_mark"*}"
}

# perform_reversal KIND REVERSAL OPERATION WHAT
perform_reversal() {
  local _why=''
  case $1 in
    # The host notes its own success.
    paths | obstacle) request_record reverse reversal "$2" is_later "${_perform_steps:+yes}" && return ;;
    steps*) request_record steps reversal "$2" && "${_perform_steps:-:}" "$_r" ;;
    applied) request_record key reversal "$2" && forget_recorded_key "$_r" ;;
    *) record_values reversal "$2" && run_recorded_operation "$3" "$_record_account" "$_r" && tell_if_repeated "$1" "$4" ;;
  esac && { request_record succeeded reversal "$2"; return; }
  [ -z "$_error_kind" ] || return 1
  _why=$_error
  request_record failed reversal "$2" && fail "$_why"
}

# tell_if_repeated KIND WHAT. A service that has been stopped or removed meanwhile is not restarted.
tell_if_repeated() { [ "$1:$_r" != operation-again:changed ] || tell_of_machine "again: $2"; }

# run_recorded_operation NAME SUDO VALUES [CWD] runs one whose fields come from a record. It gives changed, or nothing.
run_recorded_operation() {
  local _operation_library='' _operation_script='' _heard='' _complaint='' _code='' _cwd="${4-}" _script_sink='' _fault=''
  load_reversing_operation "$1" || fail "this bundle lacks the operation $1" || return
  run_own_code stored "$2" "_operation_library _code_take_fields $_operation_script" "$3__scc_performer=apply; " || return
  case $_nl$_heard in *"${_nl}change "*) _r=changed ;; *) _r='' ;; esac
  [ "$_code" != 0 ] || return 0
  each_tagged "$_heard" note_refusal
  fail "${_fault:-$1 ended with exit code $_code}"
}

note_refusal() { [ "$1" != fault ] || _fault=$2; }

# each_tagged TEXT FUNCTION calls it with each tag and its text, until it fails. A `part` belongs to the next line.
each_tagged() {
  local _lines="$1$_nl" _line='' _earlier=''
  while [ -n "$_lines" ]; do
    _line=${_lines%%"$_nl"*} _lines=${_lines#*"$_nl"}
    case $_line in
      'part '*) _earlier=$_earlier${_line#part }$_nl ;;
      *' '*) "$2" "${_line%% *}" "$_earlier${_line#* }" && _earlier='' || return ;;
    esac
  done
}

# repeat_afterwards WHAT COMMAND... is called newest first. The commands run oldest first, and each WHAT once.
repeat_afterwards() { add_repetition "$1" tell_and_repeat "$@"; }

tell_and_repeat() {
  tell_of_machine "again: $1"
  shift
  "$@"
}

add_repetition() {
  quote_all "$_job_on" "$_record_account" "$_record_run" "$@"
  quote "$_r"
  _repetitions="$_r $_repetitions"
}

# repeat_now MACHINE ACCOUNT RUN WHAT COMMAND...
repeat_now() {
  local _job_on="$1" _record_account="$2" _record_run="$3"
  shift 3
  case $_repeated in *"$_mark$_job_on $1$_mark"*) return 0 ;; esac
  _repeated="$_repeated$_job_on $1$_mark"
  try_reversal "$@"
}

tell_reversed() {
  _reversed=$((_reversed + 1))
  tell_of_machine "reversed: $1"
}

tell_of_machine() {
  local _in_prefix='' _step_json='' _event='' _reversal_json='' _name=''
  machine_name
  _name=$_r
  json_text host "$_name"
  json_text message "$1"
  _reversal_json="{${_event#,}}"
  log info "[$_name] $1"
}

# give_up WHAT WHY
give_up() {
  _unreversed=$((_unreversed + 1))
  machine_name
  quote "not reversed on $_r: $1: $2"
  printf ' %s' "$_r" >>"$_tmp/not-reversed" 2>/dev/null || log warn "not reversed: $1: $2"
}

# give_up_on MACHINE WHAT WHY
give_up_on() {
  local _job_on="$1"
  give_up "$2" "$3"
}

# Whatever else has happened, and even if the failure was allowed, the operator must look at those hosts.
add_not_reversed() {
  local _message=''
  [ -e "$_tmp/not-reversed" ] || return 0
  eval "set -- $(cat "$_tmp/not-reversed")"
  for _message; do fail "$_message" || add_fault; done
  _end_exit=5
}
