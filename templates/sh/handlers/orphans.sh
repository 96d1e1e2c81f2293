# shellcheck shell=sh
# For a scenario with no `notify`, to which every notification on a host is an orphan.

# then_find_orphans ACCOUNT COMMAND... Nothing depends on the search, so one that fails is passed over.
then_find_orphans() {
  local _orphans_account="$1" _outcome=''
  shift
  "$@"
  case $_end_status in failed | planned) return 0 ;; esac
  outcome_code
  _outcome=$_r
  list_on_host "$_orphans_account"
  eval "$_outcome"
}
