# shellcheck shell=sh
# A step with `rollback`.

# inside_rollback COMMAND: the step's attempts.
inside_rollback() {
  local _in_rollbacks="$_in_rollbacks$_nl$_step_key"
  "$@"
}

# An `exit` with a code other than 0 is a failure too.
calls_for_rollback() { [ -n "$_end_faults" ] || [ "${_end_exit:-0}" != 0 ]; }

# roll_back_step [with_loop]. A failure that ends a loop takes the earlier iterations with it.
roll_back_step() {
  calls_for_rollback || return 0
  if [ -n "${1-}" ]; then roll_back "${_step_key%\[*}"; else roll_back "$_step_key"; fi
}

# Iterations that run beside the one that failed are waited for.
run_loop_with_rollback() {
  run_loop
  ! calls_for_rollback || roll_back "$_step_id$_in_trail"
}

# `rollback: all`, when every host has had its turn. Those that failed have been rolled back already.
roll_back_fleet() {
  local _number='' _last_first=''
  [ -n "$_all_faults" ] || [ "${_all_exit:-0}" != 0 ] || return 0
  _standing='' _after_fleet_rollback=mark_delegates
  for _number; do _last_first="$_number $_last_first"; done
  for _number in $_last_first; do
    host_name "$_number"
    roll_back "$_step_key@$_r"
    eval "[ \"\$_host_status_$_number\" != done ]" || [ -z "$_r" ] || set_shared "_host_status_$_number" "$_r"
  done
}

# roll_back KEY reverses the changes made inside that step, in all of its hosts and iterations. It gives rolled-back
# or failed, or nothing if there were none.
roll_back() {
  local _rollback_key="$1" _in_watch=abandon _outcome='' _failed_deeds=''
  _r=''
  performer makes_changes || return 0
  outcome_code
  _outcome=$_r
  reversing each_deed reverse_if_inside
  set -- "$_r"
  ${_forget_facts-}
  eval "$_outcome"
  _r=$1
}

reverse_if_inside() {
  case $1$_nl in *"$_nl$_rollback_key"[@[$_nl]*) ;; *) return 0 ;; esac
  local _deed_host="$2" _failures_before="$_unreversed"
  shift 2
  drop_deed
  "$@"
  [ "$_unreversed" = "$_failures_before" ] || _failed_deeds="$_failed_deeds $_deed_host:$_deed"
}

# reverse_on_delegate HOST COMMAND... keeps for mark_delegates how it went, in a file, since each host's rollback runs in
# a branch of its own.
reverse_on_delegate() {
  local _delegate="$1" _reversed_so_far="$_reversed" _unreversed_so_far="$_unreversed" _how=rolled-back
  shift
  "$@"
  [ "$_reversed:$_unreversed" != "$_reversed_so_far:$_unreversed_so_far" ] || return 0
  [ "$_unreversed" = "$_unreversed_so_far" ] || _how=failed
  echo "$_deed $_delegate $_how" >>"$_tmp/reversed-on-delegates"
}

# mark_delegates DEED, after `rollback: all`: the closing table says of the delegates of all later deeds what it says of
# the hosts.
mark_delegates() {
  local _number='' _delegate='' _how=''
  [ -e "$_tmp/reversed-on-delegates" ] || return 0
  while IFS=' ' read -r _number _delegate _how; do
    [ "$_number" -gt "$1" ] || continue
    eval "_r=\$_host_status_$_delegate"
    case $_r in 'done' | rolled-back) set_shared "_host_status_$_delegate" "$_how" ;; esac
  done <"$_tmp/reversed-on-delegates"
}
