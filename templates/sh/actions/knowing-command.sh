# shellcheck shell=sh
# A command with `creates`, `removes`, `unless` or `read_only`.

# run_knowing_command GUARDS IS_READ_ONLY local|HOST [OK_CODE...]. GUARDS is a function, or empty. It sets
# `_skip_reason` if the command is not needed.
run_knowing_command() {
  local _guards="$1"
  _is_read_only=$2 _job_on=$3
  shift 3
  begin_looking "$_shown" && "${_guards:-:}" || return
  [ -z "$_skip_reason" ] || return 0
  # It is named first, since a command that fails may have changed something too.
  [ -n "$_is_read_only" ] || has_part changed_when || report_change "run $_action_detail"
  if performer makes_changes; then
    perform_command "$@"
  elif [ -z "$_is_read_only" ]; then
    ! has_part changed_when || report_change "run $_action_detail"
    _has_no_output=1
  elif ! perform_command "$@"; then
    [ -n "$_code" ] && follows_pending_change && depends_on "$_error"
  fi
}

# skip_by_path creates|removes PATH
skip_by_path() {
  local _cwd="$_cwd" _heard='' _become=''
  [ -n "$2" ] || fail "\`$1\` is empty" || return
  [ -z "$_skip_reason" ] || return 0
  performer choose_to_look || return
  # A build's folder may be long gone, while what it installed is there.
  case $2 in /* | \~ | \~/*) _cwd='' ;; esac
  quote "$2"
  ask_host "$_job_sudo" _code_path_exists "__scc_path=$_r; " || return
  case $1:$_heard in
    creates:yes*) _skip_reason="$2 exists" ;;
    removes:no*) _skip_reason="$2 does not exist" ;;
  esac
}

# skip_by_command FUNCTION, which describes a job. It runs as the step's own command would, and shows no output.
skip_by_command() {
  local _job_form='' _job_code='' _job_values='' _job_errexit='' _job_argv='' _job_shell='' _job_has_stdin=''
  local _job_detach='' _job_interactive='' _job_gpus='' _job_cpus='' _job_sink=: _shown='' _code=''
  [ -z "$_skip_reason" ] || return 0
  "$1" && performer choose_to_look && run_job || return
  [ "$_code" != 0 ] || _skip_reason='its `unless` succeeded'
}
