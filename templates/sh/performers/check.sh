# shellcheck shell=sh
# --check: connects, lets each action that can look without changing do so, passes over the rest, and reaches the end.
# engine/performer.sh explains the questions.

check_performer() {
  case $1 in
    choose) pass_over_in_check ;;
    choose_to_look) ! rests_on_unknown || pass_over_in_check ;;
    most_at_once) _r=$2 ;;
    goes_on_after_failure) true ;;
    recovers_from_failure) false ;;
    contacts_machines) true ;;
    takes_locks) false ;;
    allows_unknown_values) true ;;
    makes_changes) false ;;
    describes_actions) false ;;
    heading) _r=Checking ;;
    closing_note) _r=' (check: nothing was changed)' ;;
  esac
}

pass_over_in_check() {
  if rests_on_unknown; then
    log info "depends on an earlier change: ${_action_detail:-$_step_label}"
  else
    log info "would run${_step_delegate:+ on $_step_delegate}: ${_action_detail:-$_step_label}"
  fi
  pass_over_action
}

# Looking at a path such as /srv/<unknown: release> would give an answer, and a wrong one.
rests_on_unknown() {
  case $_cwd$_in_env in *'<unknown: '*) return 0 ;; esac
  [ -n "$_in_doubt$_has_read_unknown" ] || [ "$_host" = unknown ] || [ "$_acts_on" = unknown ]
}
