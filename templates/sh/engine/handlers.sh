# shellcheck shell=sh
# Runs `on-fail` and `finally`, and takes an allowed failure out of what stops the run.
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
  local _in_watch=abandon _outcome='' _roles=finally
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
    if has_part "$_role" && ! aborted; then
      run_role "$_role"
      add_part
    fi
  done
}
