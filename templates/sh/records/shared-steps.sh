# shellcheck shell=sh
# What a rollback does about a step with `once`. Each host that reaches it leaves a file, NAME.held.DEED, which that
# host's rollback removes. When all hosts have had their turn, a step that none holds is reversed.
_roll_back_shared=roll_back_shared_steps

hold_shared_step() {
  local _deed=''
  [ -n "$_in_rollbacks" ] && performer makes_changes || return 0
  claim_deed || return
  true >"$_tmp/$_shared_step.held.$_deed"
  true >"$_tmp/$_shared_step.reached.$_host"
  add_deed rm -f "$_tmp/$_shared_step.held.$_deed"
}

roll_back_shared_steps() {
  [ -s "$_tmp/once.$_in_party.runs" ] || return 0
  set --
  # shellcheck disable=SC1090
  . "$_tmp/once.$_in_party.runs"
  while [ "$#" -gt 0 ]; do
    is_counted_on "$1" || roll_back "$2"
    shift 2
  done
}

# is_counted_on NAME. A host that has ended well without reaching the step may count on it all the same.
is_counted_on() {
  local _number=''
  for _number in $_standing; do [ -e "$_tmp/$1.reached.$_number" ] || return 0; done
  set +f
  set -- "$_tmp/$1".held.*
  set -f
  [ -e "$1" ]
}
