# shellcheck shell=sh
# `on-fail` and `finally`.
_has_cleaned_up='' _cleanup_stopped=''

# Runs both, and takes an allowed failure out of what stops the run.
run_handlers() {
  local _cleanup_faults='' _cleanup_exit=''
  [ -n "$_end_faults" ] || has_part finally || return 0
  exit_code_of
  _end_code=$_r
  in_scope i clean_up
  if [ -n "$_cleanup_faults" ]; then
    _end_faults=$_end_faults$_cleanup_faults
    [ "$_end_exit" != 0 ] || _end_exit=''
    [ "$_end_status" = failed ] || { _end_status=failed; save_record; }
  elif [ -n "$_step_is_allowed" ] && ! aborted; then
    _end_faults=''
  fi
  _end_exit=${_cleanup_exit:-$_end_exit}
}

# A timeout or the first interrupt is the reason for cleaning up, so only the second interrupt may stop it.
clean_up() {
  local _in_watch=abandon _in_cleanup=1 _outcome='' _roles=finally
  declare_error
  [ -z "$_end_faults" ] || ! performer recovers_from_failure || _roles='on-fail finally'
  outcome_code
  _outcome=$_r
  combining run_roles
  _cleanup_faults=$_end_faults _cleanup_exit=$_end_exit
  eval "$_outcome"
}

run_roles() {
  local _role=''
  for _role in $_roles; do
    has_part "$_role" || continue
    set_shared _has_cleaned_up 1
    if aborted; then
      # Its steps only say that they are left out, and that is no further fault.
      set_shared _cleanup_stopped 1
      run_role "$_role"
    else
      run_role "$_role"
      [ -z "$_end_faults" ] || set_shared _cleanup_stopped 1
      add_part
    fi
  done
}

# report_left_out STEP... names the steps that a cleanup did not get to, since the operator now has to do their work.
report_left_out() {
  local _each='' _is_cut_off=1
  [ -n "$_in_cleanup" ] || return 0
  for _each; do run_step "$_each"; done
}

cut_off() {
  log warn "the cleanup stopped, and left out \"$_step_label\" ($_step_source)"
  end_as skipped 'the cleanup stopped before it'
  step_finished
}
