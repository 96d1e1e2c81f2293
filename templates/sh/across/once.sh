# shellcheck shell=sh
# `once`. The hosts take turns at the step. The first leaves its result in a file, as a call of `shared_result`.

# It stands in for `_step_once`, which runs the step on one host. A host whose `when` is false has not reached the step.
run_for_first_host() {
  local _step_parts="$_step_parts" _step_condition=btrue
  [ -n "$_in_party" ] || { "$_step_once"; return; }
  if [ "$_step_once" = run_once ] && has_part when; then
    in_scope i settle_condition || { reporting never_began; return; }
    [ "$_step_condition" = btrue ] || { run_once; return; }
  fi
  local _own_marks="${_in_trail#"$_in_host_trail"}" _shared_step=''
  iterations_in "$_own_marks"
  _shared_step=once.$_in_party.${_in_repetition:+again.}$_step_id$_r
  ! aborted && take_turn "$_shared_step" || { reporting never_began; return; }
  if ! has_part hold || "$_step" hold; then run_or_adopt; else reporting never_began; fi
  end_turn "$_shared_step"
}

# The condition is tested only here, since it might come out otherwise a second time.
settle_condition() {
  local _condition=''
  { ! has_part variables || "$_step" variables; } && test_condition || return
  case $_condition in b*) _step_condition=$_condition ;; *) return 0 ;; esac
  replace_all " $_step_parts " ' when ' ' '
  _step_parts=$_r
}

# iterations_in MARKS gives those of a trail's marks that stand for iterations.
iterations_in() {
  _r=''
  while [ "$1" != "${1#*\[}" ]; do
    set -- "${1#*\[}"
    _r="${_r}[${1%%]*}]"
  done
}

run_or_adopt() {
  local _first_host='' _first_items='' _first_outcome='' _first_values='' _first_secrets='' _first_has_planned=''
  # shellcheck disable=SC1090
  [ ! -s "$_tmp/$_shared_step.results" ] || . "$_tmp/$_shared_step.results"
  if [ -n "$_first_host" ]; then
    reporting adopt_result
  elif claim_file "$_tmp/$_shared_step.begun"; then
    run_as_first_host
  else
    fail 'it has begun for another host, and nobody knows how it ended' "look at the free space in $_tmp"
    reporting never_began
  fi
}

# shared_result MARKS HOST ITEMS OUTCOME VALUES SECRETS HAS_PLANNED. A success has `any` for its marks. A failure holds for
# the hosts that are in the same attempt, so a `retry` around the step runs it again.
shared_result() {
  [ "$1" = any ] || [ "$1" = "$_own_marks" ] || return 0
  _first_host=$2 _first_items=$3 _first_outcome=$4 _first_values=$5 _first_secrets=$6 _first_has_planned=$7
}

run_as_first_host() {
  local _result_marks="$_own_marks"
  with_own_env in_scope b run_apart_from_host
  assign_shared_values
  [ -n "$_end_faults" ] || _result_marks=any
  outcome_code
  _first_outcome=$_r
  # Every host has the older secrets already, such as the passwords, so those stay off the disk.
  secret_forms_after "$_in_party_secrets"
  _first_secrets=$_r
  host_name "$_host"
  quote_all "$_result_marks" "$_r" "$_in_outer_items$_in_item" "$_first_outcome" "$_first_values" \
    "$_first_secrets" "$_has_planned"
  # Unless the result is whole, the others must find that the step has begun, and no more.
  if printf 'shared_result%s\n' "$_r" 2>/dev/null >>"$_tmp/$_shared_step.results"; then
    rm -f "$_tmp/$_shared_step.begun"
  else
    true >"$_tmp/$_shared_step.results"
  fi
}

# The host's mark is doubled, so that the work is not taken for part of that host's own, and its rollback passes it by.
run_apart_from_host() {
  local _in_trail="$_in_party_trail@${_in_trail#"$_in_party_trail"}" _slot=''
  local _in_rollbacks="${_in_rollbacks:+$_in_party_rollbacks$_nl$_step_id$_in_trail}"
  [ -z "$_in_rollbacks" ] || note_shared_run
  local _in_party=''
  "$_step_once"
  eval "set -- \${_slots_$_in_depth-}"
  for _slot; do
    # What hosts of a step inside have set stays with them.
    case $_slot in "_v${_in_depth}_"*) eval "append _first_values \"\${_slot#_v*_}\" \"\$$_slot\"" ;; esac
  done
}

# records/shared-steps.sh reads these, the newest first.
note_shared_run() {
  quote_all "$_shared_step" "$_step_id$_in_trail"
  printf 'set --%s "$@"\n' "$_r" 2>/dev/null >>"$_tmp/once.$_in_party.runs"
}

assign_shared_values() {
  eval "set -- $_first_values"
  while [ "$#" -gt 0 ]; do
    assign_variable "$1" "$2"
    shift 2
  done
}

# What the step is for a host that came later.
adopt_result() {
  local _own_faults=''
  [ -z "$_first_secrets" ] || eval "add_secret_forms '' $_first_secrets"
  [ -z "$_first_has_planned" ] || set_shared _has_planned 1
  if [ "$_first_items" != "$_in_outer_items$_in_item" ]; then
    fail "it has run once, for $_first_host, with another item" \
      'hosts share it by the position in the loop, so they must all loop over the same items'
    never_began
    return
  fi
  eval "$_first_outcome"
  if first_fault; then
    fail "it has failed for $_first_host"
    # No `retry` around it may run again what might still be running.
    [ "$_fault_kind" != unknown ] || _error_kind=unknown
    end_as failed
    add_fault "$_fault_code" "$_fault_stderr"
    _own_faults=$_end_faults
  else
    end_as skipped "it runs once, for $_first_host"
  fi
  step_finished
  assign_shared_values
  eval "$_first_outcome"
  _end_faults=$_own_faults
}
