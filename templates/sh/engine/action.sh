# shellcheck shell=sh
# One attempt at an action.

run_action() {
  local _code='' _changed='' _exit='' _fields='' _outputs=t _is_planned='' _has_failed='' _shown=''
  local _kept_stdout='' _kept_stderr='' _new_stdout='' _new_stderr=''
  local _stderr_tail='' _held_stdout='' _held_stderr='' _overflow=''
  local _job_on='' _job_form='' _job_code='' _job_values='' _job_errexit='' _job_argv=''
  local _job_file='' _job_shell='' _job_sudo=''
  local _job_has_stdin='' _job_stdin='' _job_detach='' _job_interactive=''
  local _job_gpus='' _job_cpus='' _job_path=''
  _unknown=''
  "$_step" run || _has_failed=1
  end_output
  if [ -n "$_has_failed" ] && [ -n "$_unknown" ]; then
    step_started "<unknown: $_unknown>"
    _is_planned=1
  fi
  if [ -n "$_has_failed" ] && performer allows_unknown_values; then
    _has_planned=1
    ! has_part outputs || "$_step" unknown_outputs
    [ -z "$_is_planned" ] || { end_as planned; return; }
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
}

# begin_action [DETAIL] announces the action, and succeeds if the performer wants it performed.
begin_action() { begin_harmless "$@" && performer choose; }

# For an action that only sets values, which every performer does.
begin_harmless() { ! aborted && step_started "$@"; }

record_field() { append _fields "$1" "$2"; }
