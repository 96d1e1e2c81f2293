# shellcheck shell=sh
# --undo reverses one run, on those hosts where that run stands. No host is changed unless all can be.
# Each host's plan is in the file answer.HOST; request_plan in templates/host/records/listing.sh gives its form.

undo_newest_run() {
  local _undone_hosts='' _undone_time='' _wanted_secrets='' _undo_secrets='' _job_on='' _name=''
  local _newest='' _beneath=''
  choose_newest_run
  [ -n "$_undone_hosts" ] || fail 'there is no run to undo' '--history lists the runs that the hosts keep' || refuse_run
  for _job_on in $_undone_hosts; do with_plan refuse_obstacles; done
  if [ -z "$_end_faults" ] && performer makes_changes; then
    for _name in $_wanted_secrets; do obtain_secret "$_name"; done
  fi
  [ -z "$_end_faults" ] || { _has_started=''; return 0; }
  if performer makes_changes; then _r=Undoing; else _r='Would undo'; fi
  log info "$_r the run of $_undone_time"
  for _job_on in $_undone_hosts; do
    ! aborted && if performer makes_changes; then with_plan undo_on_host; else with_plan foresee_undo; fi ||
      { add_fault; break; }
  done
  [ -e "$_tmp/not-reversed" ] || return 0
  add_not_reversed
  set -- "the run of $_undone_time has not been wholly undone"
  describe_next_undo
  fail "$1" "$_r" || add_fault
}

# The hosts are asked anew, since only they know what has had its second try.
describe_next_undo() {
  local _undone="$_newest" _outcome='' _unread='' _refusal=''
  outcome_code
  _outcome=$_r
  # shellcheck disable=SC2086
  on_each_machine read_for_undo $_visited
  _unread=$_end_faults
  eval "$_outcome"
  choose_newest_run
  for _job_on in $_undone_hosts; do with_plan note_next_refusal; done
  if [ -n "$_unread" ]; then
    _r='a host cannot be read; --undo --check shows what the next --undo will do'
  elif [ -z "$_undone_hosts" ]; then
    _r='the next --undo will find no run to undo'
  elif [ -n "$_refusal" ]; then
    _r="the next --undo will refuse: $_refusal"
  elif [ "$_newest" = "$_undone" ] || is_among "$_undone" "$_beneath"; then
    _r='the next --undo will try once more what has failed, and undo no earlier run'
  else
    _r="the next --undo will not try this again, but undo the run of $_undone_time"
  fi
}

note_next_refusal() { each_row "$_plan" note_fault_of_plan; }

note_fault_of_plan() { [ "$1" != fault ] || _refusal=$2; }

# with_plan FUNCTION, for the host `_job_on`.
with_plan() {
  local _plan='' _record_run='' _record_account='' _plan_accounts=''
  _plan=$(cat "$_tmp/answer.$_job_on")$_nl
  read -r _plan_accounts <"$_tmp/listed.$_job_on"
  each_row "$_plan" note_planned_run
  [ -z "$_record_run" ] || "$1"
}

note_planned_run() { [ "$1" != run ] || _record_run=$2 _undone_time=$3; }

# Sets `_undone_hosts`, last first, `_newest` to that run's id, and `_beneath` to those of earlier runs. The order on a
# host counts for more than the operators' clocks, by which the ids are ordered.
# needs: sort
choose_newest_run() {
  local _candidates='' _id=''
  _undone_hosts='' _newest='' _beneath=''
  for _job_on in $_visited; do with_plan note_candidate; done
  # shellcheck disable=SC2086
  for _id in $(printf '%s\n' $_candidates | sort); do
    [ -n "$_newest" ] && is_among "$_id" "$_beneath" && ! is_among "$_newest" "$_beneath" || _newest=$_id
  done
  for _job_on in $_visited; do with_plan note_if_newest; done
}

note_candidate() {
  _candidates="$_candidates ${_record_run%%.*}"
  each_row "$_plan" note_beneath
}

note_beneath() { [ "$1" != beneath ] || _beneath="$_beneath ${2%%.*}"; }

note_if_newest() { [ "${_record_run%%.*}" != "$_newest" ] || _undone_hosts="$_job_on $_undone_hosts"; }

refuse_obstacles() {
  local _account='' _jobs=''
  each_row "$_plan" note_need
  for _account in $_plan_accounts; do
    _jobs='' _record_account=${_account#-}
    each_row "$_plan" note_job_of_account
    [ -z "$_jobs" ] || request_record inspect jobs "$_jobs" || refuse_undo "$_error"
  done
}

note_need() {
  case $1 in
    fault) refuse_undo "$2" ;;
    secret) is_among "$2" "$_wanted_secrets" || _wanted_secrets="$_wanted_secrets $2" ;;
  esac
}

note_job_of_account() { [ "$1:${3-}:${4-}" != "job:$_account:$_record_run" ] || _jobs="$2 $_jobs"; }

refuse_undo() {
  machine_name
  fail "cannot undo on $_r: $1" || refuse_run
}

# A host could name any variable of the operator's env, so only those that the scenario uses are read from there.
obtain_secret() {
  local _secret_name="${1#env:}" _inherited=''
  case $_secret_name in '' | *[!A-Za-z0-9_]*) fail "\"$1\" is not the name of a secret" || refuse_run; return ;; esac
  _r=''
  if [ "$1" != "$_secret_name" ]; then
    ! is_among "$1" "$_secret_names" || _inherited=$_process_env
    settle_env "$_secret_name" || { refuse_run; return; }
    find_env "$_secret_name" "$_inherited$_file_env"
  else
    root_variable "$_secret_name"
  fi
  [ -n "$_r" ] || ask_for_secret || return 0
  as_text "$1" && set -- "$1" "$_r" && add_secret "$2" && append _undo_secrets "$@" || refuse_run
}

ask_for_secret() {
  local _faults_before="$_end_faults"
  declared_secret "$_secret_name" || _r=undeclared_secret
  settle_one_input "$_r"
  [ "$_end_faults" = "$_faults_before" ] && { root_variable "$_secret_name" || { refuse_run; return 1; }; }
}

# The file's env has been read already.
settle_one_input() {
  local _input="0:$1"
  read_input "$1"
  if given_value; then
    accept_input "$1" "$_given_value" "$_given_origin"
  elif [ -n "$_input_has_default" ]; then
    default_input "$1"
  elif [ -n "$_input_command" ]; then
    "$_input_command" run "$1"
  else
    ask_input "$1"
  fi && store_input || refuse_run
}

# An input, for a secret that this bundle's scenario does not declare.
undeclared_secret() {
  case $1 in
    about)
      _r=$(printf %s "$_secret_name" | awk '{ print toupper($0) }')
      input "$_secret_name" "$_secret_name" "$_secret_name" "SCC_VAR_$_secret_name SCC_VAR_$_r"
      _input_is_secret=1
      ;;
    check) input_present && input_text text ;;
  esac
}

# Once it has begun on a host, only the second interrupt stops it there.
undo_on_host() {
  local _in_watch=abandon _perform_steps=perform_recorded_steps _account='' _marks=''
  each_row "$_plan" note_mark
  for _account in $_plan_accounts; do
    _record_account=${_account#-}
    epoch_ms
    request_record undoing now "$_r" marks "$_marks" || return
  done
  reversing reverse_planned_jobs
}

note_mark() { [ "$1" != mark ] || _marks=$_marks$2$_nl; }

reverse_planned_jobs() {
  each_row "$_plan" reverse_planned_job
  _change_count=$((_change_count + _reversed))
}

reverse_planned_job() {
  [ "$1" = job ] || return 0
  local _record_run="$4"
  reverse_job "$_job_on" "$3" "$2" "change $2"
}

foresee_undo() { each_row "$_plan" foresee_job; }

foresee_job() {
  [ "$1" = job ] || return 0
  local _record_account="${3#-}" _record_run="$4"
  request_record reversals job "$2" && each_row "$_r" foresee_reversal
}

foresee_reversal() {
  case $1:$2 in
    obstacle:*/1) tell_of_machine "could not reverse: $4" ;;
    *-again:*/1) tell_of_machine "would repeat: $4" ;;
    *:*/1)
      _change_count=$((_change_count + 1))
      tell_of_machine "would reverse: $4"
      ;;
  esac
}
