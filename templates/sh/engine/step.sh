# shellcheck shell=sh
# A step is a function with parts: `about` describes it, `run` is its work, and the others are its options.
# `_step_*` describe the step that is running, and `_end_*` the one that has just ended. `_in_*` describe its
# surroundings: a loop, a call or a fan-out declares them with `local` for the steps inside. start/main.sh lists them.
# Add no call between one step and the next inside it: sequences nest 64 deep, and dash stops at 1000 calls.

# The outputs of a block are those of its steps, which is how values leave an iteration.
run_steps() {
  local _block_outputs=''
  case $_step_action:$_in_role:$_in_recorded in steps:step:1 | *:else:1) _block_outputs=t ;; esac
  combining run_each "$@"
  _end_outputs=${_block_outputs:-t}
}

run_each() {
  while [ "$#" -gt 0 ]; do
    [ -z "$_in_lockstep" ] || "$_in_lockstep" "$#"
    if aborted; then end_failed; else run_step "$1"; shift; fi
    add_part
    [ -z "$_block_outputs" ] || { table_merge "$_block_outputs" "$_end_outputs"; _block_outputs=$_r; }
    if stops_run && { [ -n "$_end_exit" ] || ! performer goes_on_after_failure || aborted; }; then
      [ -z "$_end_faults" ] || report_left_out "$@"
      break
    fi
  done
}

# shellcheck disable=SC2086 # Each setting holds the words of a command, or none.
run_step() {
  local _step="$1" _step_id='' _step_action='' _step_source='' _step_label='' _step_parts='' _step_name=''
  local _step_record='' _step_keeps='' _step_hides='' _step_needs='' _step_is_remote='' _step_is_allowed=''
  local _step_hosts='' _step_loop=run_once _step_retry=run_attempt _step_timer='' _in_recorded="$_in_recorded"
  local _step_around='' _step_closing='' _step_judge='' _step_guard='' _step_watch=''
  local _step_pool=run_pool _step_once='' _step_enter='' _step_condition=btrue
  "$_step" about
  [ -z "$_step_record$_step_judge" ] && [ "$_step_retry" = run_attempt ] || _in_recorded=1
  if is_left_out "$_step_id"; then
    [ -n "$_is_cut_off" ] || reporting leave_out "$_r"
  elif [ -n "$_is_cut_off" ]; then
    reporting cut_off
  else
    $_step_watch $_step_hosts "$_step_loop"
  fi
}

# step ID ACTION SOURCE LABEL [PARTS]. Inside a procedure, `_in_call` is the calling step's id and a dot.
step() { _step_id=$_in_call$1 _step_action=$2 _step_source=$3 _step_label=$4 _step_parts=${5-}; }

has_part() { is_among "$1" "$_step_parts"; }

# option PART leaves _r empty when the step has no such part or a dry run cannot know it.
option() {
  _r=''
  ! has_part "$1" || "$_step" "$1" || { [ -n "$_unknown" ] && _r=''; }
}

# holds PART gives btrue or bfalse. What a dry run cannot know counts as true.
holds() { "$_step" "$1" || { [ -n "$_unknown" ] && _r=btrue; }; }

leave_out() {
  set_shared _last_left_out "$_step_id"
  end_as skipped "left out by $1"
  step_finished
}

# A step on one host and in one iteration. run_once [COMMAND]: the command runs last, with the step's variables.
run_once() {
  reporting in_scope i run_with_variables "$@"
  [ -z "$_in_fail_fast" ] || "$_in_fail_fast" "$_step_id"
}

# shellcheck disable=SC2086 # Each setting holds the words of a command, or none.
run_with_variables() {
  local _in_doubt="$_in_doubt" _condition="$_step_condition"
  # What a failure leaves out in here is as the author meant it.
  [ -z "$_in_cleanup" ] || [ "$_step_is_allowed$_step_retry" = run_attempt ] || local _in_cleanup=''
  if { ! has_part variables || "$_step" variables; } && test_condition; then
    if [ "$_condition" = bfalse ] && ! has_part else; then
      run_else
    elif has_part env; then
      $_step_enter with_step_env run_entered
    else
      $_step_enter run_entered
    fi
  else
    never_began
  fi
  "$@"
}

test_condition() {
  has_part when || return 0
  "$_step" when || or_unknown_slot "$_unknown" || return
  _condition=$_r
}

# The step fails without its handlers, which would read variables that are not bound.
never_began() {
  end_failed
  step_finished
}

# Sets the step's `env` and `cwd`, runs it or its `else`, and then its handlers.
# shellcheck disable=SC2086 # Each setting holds the words of a command, or none.
run_entered() {
  local _cwd="$_cwd" _is_entered=''
  { ! has_part env || "$_step" env; } && { ! has_part cwd || "$_step" cwd; } && _is_entered=1
  case $_is_entered:$_condition in
    :bfalse) never_began; return ;;
    :*) end_failed ;;
    1:bfalse) run_else; return ;;
    1:btrue) $_step_guard $_step_around "$_step_retry" ;;
    *) combining run_either_way ;;
  esac
  explain_failure
  [ -z "$_host" ] || [ -z "$_step_is_remote" ] || note_reach
  if [ "$_end_status" = failed ] && [ -n "$_step_is_allowed" ] && ! aborted; then
    step_finished allowed
  else
    step_finished
  fi
  [ -z "$_step_guard" ] || "$_step" rollback
  run_handlers
}

run_else() {
  end_as skipped 'its condition is false'
  step_finished
  has_part else || return 0
  run_role else
  [ -n "$_end_faults" ] || _end_status=skipped
}

# The condition is not known, so both sides are shown, and whatever they set is not known either.
run_either_way() {
  _in_doubt=1
  log info "whether this runs depends on ${_condition#?}"
  $_step_around "$_step_retry"
  add_part
  ! has_part else || { run_role else; add_part; }
}

# run_role else|on-retry|undo|on-fail|finally. The closing line counts a step beside its handlers, but not beside its `else`.
run_role() {
  local _in_role="$1" _tallied="${#_tally}"
  "$_step" "$1"
  [ "$1" = else ] || _step_tally=$((${_step_tally:-0} + ${#_tally} - _tallied))
}

enter_folder() {
  case $1 in / | /* | \~ | \~/*) _cwd=$1 ;; *) _cwd=${_cwd:+${_cwd%/}/}$1 ;; esac
}

# Puts the author's `error_message` in front of the cause.
explain_failure() {
  has_part error_message && [ ! -e "$_tmp/stop" ] && first_fault || return 0
  "$_step" error_message || { add_fault; return; }
  _fault_message="$_r: $_fault_message"
  rewrite_first_fault
}

run_attempt() { $_step_timer run_body; }

run_body() {
  case $_step_action in
    steps | parallel | sequence) step_started; "$_step" run || end_failed ;;
    *) "${_around_action:-run_action}" ;;
  esac
  return 0
}
