# shellcheck shell=sh
# The real run. engine/performer.sh explains the questions.

apply_performer() {
  case $1 in
    choose | choose_to_look) true ;;
    most_at_once) _r=$2 ;;
    goes_on_after_failure) false ;;
    recovers_from_failure) true ;;
    contacts_machines) true ;;
    takes_locks) true ;;
    allows_unknown_values) false ;;
    makes_changes) true ;;
    describes_actions) false ;;
    heading) _r=Running ;;
    closing_note) _r='' ;;
  esac
}
