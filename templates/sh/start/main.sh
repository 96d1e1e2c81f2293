# shellcheck shell=sh
# The run, from its command line to its exit code.
_refusals='' _on_start='' _last_left_out='' _has_planned='' _has_result='' _has_started='' _entry_name='' _generated=''
_can_ask='' _wants_detail='' _error='' _unknown='' _cwd=''
# The host whose values a step has, and the one that its actions go to. They differ under `delegate`.
_host='' _acts_on=''
_product_name='' _product_version=''
# Set by a scenario with `rollback` or `history`: see the folder `records`.
_with_records='' _around_action='' _visit_history='' _refuse_downgrades=''
# Set by a scenario that has hosts or `requires`: see the folder `preflight`.
_preflight='' _preflight_json='' _admit_hosts='' _refusal_code=2
# Set by a scenario with `ready`: see the folder `background`.
_around_entry='' _before_release=''

# The surroundings of a step.
# Its variables: see engine/scope.sh.
_in_scope=b0 _in_depth=0
# Its env, the changes that `environ` made, the environments that it saved, and the names that a step's own `env` set.
_in_env='' _in_env_log='' _in_env_saved=t _in_pinned=''
# What stops it: see base/signals.sh.
_in_watch=stop
# What its failure stops: see background/halt.sh.
_in_fail_fast=''
# It is inside `on-fail` or `finally`, and it is one of the steps that they did not get to.
_in_cleanup='' _is_cut_off=''
# What its id starts with in a procedure, and the hosts, items and attempts that follow the id in its key.
_in_call='' _in_trail=''
# The run of the step with `hosts` that it is in, and the trails of that step and of its host: see the folder `across`.
_in_party='' _in_party_trail='' _in_host_trail=''
# How many forms of secrets were known when that step began.
_in_party_secrets=0
# The name of its delegate, the turns that delegated steps have taken, and how it waits under `lockstep`.
_in_delegate='' _in_turns='' _in_lockstep=''
# How it is shown.
_in_role=step _in_item='' _in_outer_items='' _in_prefix='' _in_margin=''
# A dry run cannot tell whether it would run.
_in_doubt=''
# An expression reads the record of a step around it, so its outputs are kept.
_in_recorded=''

# A fault outside any step reads these too.
_step_action='' _step_key='' _step_id='' _step_label='' _step_source='' _step_role='' _step_host='' _step_json=''
_step_delegate='' _step_record='' _step_is_allowed='' _step_is_remote=''

scc_main() {
  start_shell || { empty_old_reports "$@"; exit 2; }
  end_as ok
  parse_arguments "$@" || refuse_arguments "$@"
  _level=${_chosen_level:-$_level}
  case $_request in
    help | version | list | inventory-template)
      canonical_name "$_entry_word"
      describe_scenario "$_request:$_format:$_r"
      exit
      ;;
  esac
  if ! open_run || ! prepare_run; then
    refuse_run
  elif [ -n "$_visit" ]; then
    "$_visit_history"
  else
    in_callee_scope run_entry
  fi
  finish_run
}

# refuse_run [PLACE] notes `_error` as a reason not to start.
refuse_run() {
  # A dry run does not know the value of an input that a command gives.
  [ -z "$_unknown" ] || return 0
  case $_refusals in *"$_mark$_error$_mark"*) return 0 ;; esac
  _refusals=$_refusals$_mark$_error$_mark _error=${1-}$_error
  add_fault
}

refuse_arguments() {
  _format=text _wanted_logs=''
  refuse_run
  find_old_reports "$@"
  learn_epoch
  open_files
  finish_run
}

learn_epoch() {
  epoch_ms
  _epoch=$_r
  clock
  _epoch=$((_epoch - _r))
}

open_run() {
  [ "$_format" = text ] || _wants_events=1
  [ -z "$_wants_events$_wanted_logs$_wanted_reports" ] || learn_epoch
  if [ -n "$_wants_events$_wanted_logs$_wanted_reports" ] || [ "$_level" = 0 ] || ! performer makes_changes; then
    _wants_detail=1
  fi
  ! is_check || _changed_word='would change'
  open_files && read_process_env && { has_room || fail_for_room; } && set_up || return
  [ -z "$_request" ] || { bundle_command "$_request" "$_request_value" && exit 0; }
}

prepare_run() {
  [ "$_words" -le 1 ] || fail "only one entry point can be named, but $_words words are not options" \
    'give each input its own --var NAME=VALUE, and put arguments for the entry point after --' || return
  [ -z "$_fails_on_change" ] || is_check ||
    fail '--fail-on-change needs --check' 'without it the changes would be made' || return
  [ "$_preflight_wish" != preflight ] || expect_preflight_alone || return
  [ -z "$_visit" ] || { prepare_visit; return; }
  canonical_name "$_entry_word"
  choose_entry "$_r" && gather_given || return
  define_scenario
  check_given_names
  apply_filters
  return 0
}

expect_preflight_alone() {
  local _other="$_visit"
  ! is_check || _other=check
  ! performer describes_actions || _other=dry-run
  [ -z "$_other" ] || fail "--preflight cannot be used with --$_other"
}

prepare_visit() {
  local _other=''
  [ -n "$_visit_history" ] || fail "--$_visit needs a scenario that keeps a history" 'set `history` to true in it' || return
  [ -z "$_skip" ] || _other=skip
  [ -z "$_only" ] || _other=only
  ! performer describes_actions || _other=dry-run
  [ -z "$_other" ] || fail "--$_visit cannot be used with --$_other" || return
  [ "$_words" = 0 ] || fail "--$_visit takes no entry point: all of them share one history"
}

run_entry() {
  local _step="$_entry_point" _step_parts='' _step_around='' _step_closing=''
  "$_step" about
  "$_step" inputs
  [ -n "$_end_faults" ] || "$_step" check_early
  [ -n "$_end_faults" ] || $_preflight
  [ -n "$_end_faults" ] || $_refuse_downgrades
  [ -z "$_end_faults" ] && ! aborted || return 0
  [ "$_preflight_wish" != preflight ] || { _refusal_code=0; log info 'The preflight found no fault, and changed nothing'; return; }
  _has_started=1
  announce_run
  [ -z "$_on_start" ] || ! performer takes_locks || "$_on_start" || { end_failed; return; }
  $_with_records run_entry_steps
}

announce_run() {
  [ -z "$_wants_events" ] || run_started_event
  performer heading
  first_line "$_r $_scenario $_entry_name"
  say 1 1 '' "$_r"
}

# shellcheck disable=SC2086 # Each setting holds the words of a command, or none.
run_entry_steps() {
  if [ -n "$_entry_name" ]; then
    $_step_around $_around_entry run_entry_sequence
    # Around a sequence, the file's own cleanup sees only what the file defines.
    in_callee_scope $_step_closing run_handlers
  else
    $_step_around $_around_entry "$_step" run
    $_step_closing run_handlers
  fi
}

run_entry_sequence() { with_own_env "$_step" run || end_failed; }
