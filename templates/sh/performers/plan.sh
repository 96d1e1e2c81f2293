# shellcheck shell=sh
# --dry-run: shows every step and every fault, in order, and reaches no machine. engine/performer.sh explains the
# questions.

plan_performer() {
  case $1 in
    choose | choose_to_look) pass_over_action ;;
    most_at_once) _r=1 ;;
    goes_on_after_failure) true ;;
    recovers_from_failure) false ;;
    contacts_machines) false ;;
    takes_locks) false ;;
    allows_unknown_values) true ;;
    makes_changes) false ;;
    describes_actions) true ;;
    heading) _r='Dry run of' ;;
    closing_note) _r=' (dry run: nothing was changed)' ;;
  esac
}
