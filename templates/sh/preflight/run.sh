# shellcheck shell=sh
# The look at the hosts before a run: --preflight, and `requires`.
_test_general='' _test_host='' _host_requirements=''

# It leaves the reasons not to begin in `_end_faults`.
run_preflight() {
  local _number='' _checked='' _visited='' _earlier_faults=''
  performer contacts_machines || return 0
  [ -z "$_test_general" ] || "$_test_general"
  case $_preflight_wish:$_begins_with_preflight in preflight:* | :1) ;; *) return 0 ;; esac
  "$_step" needs
  for _number in $_hosts 0; do
    eval "[ \"\${_is_selected_$_number-}\" ]" || continue
    _checked="$_checked $_number"
    eval "[ -z \"\$_host_requirements\${_wants_$_number-}\" ]" || _visited="$_visited $_number"
  done
  [ -z "$_checked$_unknown_of_run" ] || log info Preflight
  _earlier_faults=$_end_faults
  # shellcheck disable=SC2086
  on_each_machine check_one_host $_visited
  _end_faults=$_earlier_faults$_end_faults
  ! aborted || { add_fault; return 0; }
  # shellcheck disable=SC2086
  report_findings $_checked
}

check_one_host() {
  ! look_at_host || [ -z "$_test_host" ] || "$_test_host"
  return 0
}
