# shellcheck shell=sh
# How a step ended: `_end_status` is ok, failed, skipped or planned, and `_end_faults` holds what stops the run.

end_as() {
  _end_status=$1 _end_reason=${2-} _end_faults='' _end_exit='' _end_changed='' _end_value=''
  _end_code='' _end_stdout='' _end_stderr='' _end_outputs=t _end_fields=''
}

# The current step has failed with `_error`.
end_failed() {
  end_as failed
  add_fault
}

# add_fault [CODE [STDERR]]
add_fault() {
  quote_all "$_error" "$_help" "$_error_kind" "${1-}" "${2-}" \
    "$_step_key" "$_step_id" "$_step_label" "$_step_source" "$_step_role" "$_step_host" "$_step_json" "$_step_delegate"
  append _end_faults "$_r"
  _end_status=failed
}

read_fault() {
  eval "set -- $1"
  _fault_message=$1 _fault_help=$2 _fault_kind=$3 _fault_code=$4 _fault_stderr=$5
  _fault_key=$6 _fault_id=$7 _fault_label=$8 _fault_source=$9 _fault_role=${10} _fault_host=${11} _fault_json=${12}
  _fault_delegate=${13-}
}

# Reads the first of `_end_faults` into `_fault_*`. False when there is none.
first_fault() {
  eval "set -- $_end_faults"
  [ "$#" -gt 0 ] && read_fault "$1"
}

# Writes back what was changed in the fields that first_fault read.
rewrite_first_fault() {
  eval "set -- $_end_faults"
  shift
  quote_all "$_fault_message" "$_fault_help" "$_fault_kind" "$_fault_code" "$_fault_stderr" \
    "$_fault_key" "$_fault_id" "$_fault_label" "$_fault_source" "$_fault_role" "$_fault_host" "$_fault_json" "$_fault_delegate"
  quote_all "$_r" "$@"
  _end_faults=$_r
}

stops_run() { [ -n "$_end_faults$_end_exit" ]; }

# combining COMMAND...: the command calls add_part for each part's outcome, and the whole's outcome is left.
# An `exit 0` is dropped if another part has failed, since it would hide that failure.
combining() {
  local _all_faults='' _all_exit='' _all_changed='' _all_status=ok _all_has_failure=''
  "$@"
  end_as "$_all_status"
  _end_faults=$_all_faults _end_exit=$_all_exit _end_changed=$_all_changed
  [ -z "$_end_faults" ] || _end_status=failed
  [ "$_end_exit" != 0 ] || [ -z "$_all_has_failure" ] || _end_exit=''
}

add_part() {
  _all_faults=$_all_faults$_end_faults _all_changed=${_all_changed:-$_end_changed}
  [ "${_all_exit:-0}" != 0 ] || _all_exit=${_end_exit:-$_all_exit}
  [ -z "$_end_faults" ] || [ -n "$_end_exit" ] || _all_has_failure=1
  [ "$_end_status" != planned ] || _all_status=planned
}

exit_code_of() {
  _r=$_end_code
  [ -z "$_r" ] || return 0
  case $_end_status in
    skipped) ;;
    failed) _r=1; ! first_fault || _r=${_fault_code:-1} ;;
    *) _r=0 ;;
  esac
}

# `steps.NAME`
record_of() {
  local _record=t
  append _record status "s$_end_status" changed "b${_end_changed:-false}"
  exit_code_of
  [ -z "$_r" ] || append _record exit_code "n$_r"
  [ "$_end_status" = skipped ] || append _record stdout "s$_end_stdout" stderr "s$_end_stderr"
  append _record outputs "$_end_outputs"
  _r=$_record$_end_fields
}

save_record() {
  [ -n "$_step_record" ] || return 0
  if [ "$_end_status" = planned ] || [ -n "$_in_doubt" ]; then _r="?steps.$_step_record"; else record_of; fi
  local _in_scope="$_step_scope"
  assign_variable "steps__$_step_record" "$_r"
}

# `error`, from the first fault.
declare_error() {
  first_fault || return 0
  make_table message "s$_fault_message" step "s$_fault_label" exit_code "n${_fault_code:-1}" \
    stderr "s$_fault_stderr" host "s$_fault_host"
  declare_variable scc__error "$_r"
}

# Gives shell code that restores the `_end_*` variables.
outcome_code() {
  quote_all "$_end_status" "$_end_reason" "$_end_faults" "$_end_exit" "$_end_changed" "$_end_value" \
    "$_end_code" "$_end_stdout" "$_end_stderr" "$_end_outputs" "$_end_fields"
  _r="restore_outcome$_r"
}

restore_outcome() {
  _end_status=$1 _end_reason=$2 _end_faults=$3 _end_exit=$4 _end_changed=$5 _end_value=$6
  _end_code=$7 _end_stdout=$8 _end_stderr=$9 _end_outputs=${10} _end_fields=${11}
}
