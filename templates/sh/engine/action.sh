# shellcheck shell=sh
# One attempt at an action.
_note_action=''

run_action() {
  local _code='' _changed='' _exit='' _fields='' _outputs=t _is_planned='' _has_failed='' _shown=''
  local _kept_stdout='' _kept_stderr='' _new_stdout='' _new_stderr='' _kept_pieces=0 _kept_size=0 _kept_lines=0
  local _stderr_tail='' _held_stdout='' _held_stderr='' _overflow=''
  local _job_on='' _job_form='' _job_code='' _job_values='' _job_errexit='' _job_argv=''
  local _job_file='' _job_shell='' _job_sudo=''
  local _job_has_stdin='' _job_stdin='' _job_detach='' _job_interactive=''
  local _job_gpus='' _job_cpus='' _job_path=''
  local _action_detail='' _has_read_unknown='' _has_no_output='' _is_read_only='' _skip_reason=''
  local _changes_before="$_step_changes"
  _unknown=''
  { [ -z "$_admit_hosts" ] || "$_admit_hosts"; } && "$_step" run || _has_failed=1
  end_output
  [ -z "$_note_action" ] || [ -z "$_step_is_remote" ] || "$_note_action"
  [ -z "$_skip_reason" ] || { end_as skipped "$_skip_reason"; return; }
  if [ -n "$_has_failed$_has_no_output" ] && performer allows_unknown_values; then
    end_unperformed && return
  fi
  [ -z "$_overflow" ] || fail "$_overflow" 'redirect the output to a file, and copy or fetch that' || _has_failed=1
  [ -n "$_has_failed" ] || ! has_part outputs || "$_step" outputs || _has_failed=1
  end_as ok
  _end_code=$_code _end_changed=$_changed _end_stdout=$_kept_stdout _end_stderr=$_kept_stderr
  _end_outputs=$_outputs _end_fields=$_fields
  if [ -n "$_has_failed" ]; then
    while :; do
      case $_stderr_tail in *[[:space:]]) _stderr_tail=${_stderr_tail%?} ;; *) break ;; esac
    done
    add_fault "$_code" "$_stderr_tail"
  else
    _end_exit=$_exit
  fi
  [ -z "$_step_judge" ] || "$_step_judge"
  [ -z "$_changed" ] || note_action_changed
}

# For an action that a dry run or a check passed over, or could only foresee. False if it has simply failed.
end_unperformed() {
  if [ -n "$_has_failed" ] && [ -n "$_unknown" ]; then
    _action_detail="<unknown: $_unknown>" _has_read_unknown=1
    step_started "$_action_detail"
    performer choose
  elif [ -n "$_has_failed" ] && [ -z "$_is_planned" ] && [ "$_error_kind" = missing ] && follows_pending_change; then
    _has_failed=''
    depends_on "$_error"
  fi
  ! has_part outputs || "$_step" unknown_outputs
  [ -z "$_has_failed" ] || [ -n "$_is_planned" ] || { _has_planned=1; return 1; }
  [ -z "$_has_failed" ] || [ -n "$_is_read_only" ] || note_pending_change
  # The record of a foreseen action is known, unless a step reads its output.
  if [ -n "$_is_planned$_step_keeps" ]; then end_as planned; else end_as ok; fi
  _end_changed=$_changed
  [ -z "$_changed" ] || note_action_changed
}

# An action that names no change of its own is described by its detail.
note_action_changed() {
  [ "$_step_changes" != "$_changes_before" ] || append _step_changes "${_action_detail:-$_step_label}"
  performer makes_changes || note_pending_change
}

# begin_action [DETAIL] announces the action, and succeeds if the performer wants it performed.
begin_action() { begin_harmless "$@" && performer choose; }

# For an action that a check performs too, since it then only looks: it asks `performer makes_changes`.
begin_looking() { begin_harmless "$@" && performer choose_to_look; }

# For an action that only sets values, which every performer does.
begin_harmless() { _action_detail=${1-}; ! aborted && step_started "$@"; }

record_field() { append _fields "$1" "$2"; }
