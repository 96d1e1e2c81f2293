# shellcheck shell=sh
# The scenario's `requires`. Each is a function with the parts `hosts` and `test`. `_selection_of_NAME` has the hosts
# that one is about, and `_is_admitted_2` says that host 2 is known to meet them all.

# start_requirements GENERAL ON_HOSTS
start_requirements() {
  _general_requirements=$1 _host_requirements=$2
  _test_general=test_general_requirements _test_host=test_host_requirements
}

# Refuses the run for those that are about no host and do not hold, and for selectors that are wrong.
test_general_requirements() {
  local _requirement='' _in_scope=b0
  for _requirement in $_general_requirements; do "$_requirement" test || refuse_run; done
  # For the hosts that the preflight has not seen, or could not reach.
  _admit_hosts=admit_hosts
  [ -z "$_has_providers" ] || return 0
  for _requirement in $_host_requirements; do keep_selection "$_requirement" || refuse_run 'requires: '; done
}

keep_selection() {
  "$1" hosts || return
  [ -z "$_r" ] || { hosts_select "$_r" && eval "_selection_of_$1=\$_r"; }
}

# is_about_host REQUIREMENT NUMBER
is_about_host() {
  local _in_scope=b0
  if eval "[ \"\${_selection_of_$1+set}\" ]"; then
    eval "_r=\$_selection_of_$1"
  else
    "$1" hosts && [ -n "$_r" ] && match_hosts "$_r" || return 0
  fi
  is_among "$2" "$_r"
}

# each_requirement ON_MET ON_UNMET tests those that are about the host `_job_on`. It fails if that cannot be reached.
each_requirement() {
  local _host="$_job_on" _in_scope="H0h0h$_job_on b0" _in_env='' _requirement='' _are_met=1
  for _requirement in $_host_requirements; do
    is_about_host "$_requirement" "$_host" || continue
    # A value is unknown in a check, after a change that it left unmade.
    if "$_requirement" test || [ -n "$_unknown" ]; then "$1"; continue; fi
    case $_error_kind in host | unknown) return 1 ;; esac
    _are_met=''
    "$2"
  done
  [ -z "$_are_met" ] || set_shared "_is_admitted_$_host" 1
}

test_host_requirements() {
  each_requirement note_met note_unmet || lack_account login ''
  # A step must see its host as it is by then, and under the scenario's lock.
  set_shared "_facts_fresh_$_job_on" ''
}

note_met() { add_finding requires ok ''; }

note_unmet() { add_lack requires ''; }

# Fails an action that is for a host, or on one, that does not meet them.
admit_hosts() {
  local _acted_on=''
  [ -z "$_step_is_remote" ] || _acted_on=${_acts_on:-0}
  admit_host "$_host" && { [ "$_acted_on" = "$_host" ] || admit_host "$_acted_on"; } && _unknown=''
}

admit_host() {
  local _job_on="$1" _all_unmet='' _is_reached=1
  case $1 in '' | unknown) return 0 ;; esac
  eval "[ -z \"\${_is_admitted_$1-}\" ]" || return 0
  each_requirement : gather_unmet || _is_reached=''
  host_name "$1"
  [ -z "$_all_unmet" ] || fail "$_r: $_all_unmet" || return
  # An action elsewhere may be what starts the host.
  [ -n "$_is_reached" ] || [ "$1" != "$_acted_on" ]
}

gather_unmet() { _all_unmet=${_all_unmet:+$_all_unmet$_nl}$_error; }
