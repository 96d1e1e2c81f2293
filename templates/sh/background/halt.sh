# shellcheck shell=sh
# Steps that the failure of another may stop. A halt is a flag, and the process that must hear of it: `halt.NAME PID`.

# with_halt COMMAND... sets `_halt`. That steps were stopped is no fault of its own, so whoever halts them must see to
# it that the cause is reported.
with_halt() {
  local _halt="halt.$_branch.$((_serial += 1)) $_pid" _in_watch="$_in_watch" _each=''
  _in_watch="$_in_watch ${_halt% *}"
  "$@" || return
  [ -e "$_tmp/${_halt% *}" ] || return 0
  eval "set -- $_end_faults"
  _end_faults=''
  for _each; do
    read_fault "$_each"
    case $_fault_message in *"$_halted") ;; *) append _end_faults "$_each" ;; esac
  done
}

# raise_halt HALT
raise_halt() {
  true >"$_tmp/${1% *}"
  kill -URG "${1#* }" 2>/dev/null
}

# failing_fast COMMAND... runs a `parallel` that has `fail_fast`.
failing_fast() {
  if performer goes_on_after_failure; then "$@"; else with_halt halting_on_failure "$@"; fi
}

halting_on_failure() {
  local _in_fail_fast=halt_after_failure _fail_fast_id="$_step_id" _fail_fast_halt="$_halt"
  "$@"
}

# halt_after_failure ID, when that step has ended, be it only on one host or in one iteration.
halt_after_failure() {
  [ "${1%.*}" = "$_fail_fast_id" ] && { [ -n "$_end_faults" ] || [ "${_end_exit:-0}" != 0 ]; } || return 0
  # A step that something else has stopped is no cause. A halt is raised again, since its signal may have been missed.
  if [ -e "$_tmp/${_fail_fast_halt% *}" ] || ! aborted; then raise_halt "$_fail_fast_halt"; fi
  return 0
}
