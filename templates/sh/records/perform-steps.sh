# shellcheck shell=sh
# Performs what resolve-steps.sh has written, on the host that kept it. `_undo_secrets` has names and their values.

perform_recorded_steps() {
  local _recorded_label='' _recorded_sudo='' _recorded_cwd='' _recorded_allow_failure='' _recorded_values=''
  local _recorded_code='' _recorded_errexit='' _recorded_ok_codes='' _recorded_stdin=''
  each_tagged "$1" take_recorded_field
}

take_recorded_field() {
  case $1 in
    label | sudo | cwd | allow_failure | values | code | errexit | ok_codes | stdin)
      eval "with_secrets \"\$@\" $_undo_secrets"
      eval "_recorded_$1=\$_r"
      ;;
    run) perform_recorded_step "$2" ;;
  esac
}

# with_secrets TAG TEXT [NAME VALUE]...
with_secrets() {
  local _tag="$1" _text="$2"
  shift 2
  while [ "$#" -gt 0 ]; do
    _r=$2
    [ "$_tag" != values ] || replace_all "$2" "'" "'\\''"
    replace_all "$_text" "<secret: $1>" "$_r"
    _text=$_r
    shift 2
  done
  _r=$_text
}

perform_recorded_step() {
  if [ "$1" = command ]; then
    run_recorded_command
  else
    quote "$_recorded_values"
    set -- "$1" "__scc_fields=$_r; "
    run_as_recorded run_recorded_operation "$@"
  fi || { [ -z "$_error_kind" ] && { [ -n "$_recorded_allow_failure" ] || fail "$_recorded_label: $_error"; }; } || return
  _recorded_sudo='' _recorded_cwd='' _recorded_allow_failure='' _recorded_errexit='' _recorded_ok_codes='' _recorded_stdin=''
}

# run_as_recorded FUNCTION NAME VALUES
run_as_recorded() {
  local _become=''
  enter_place "$_recorded_sudo" && "$1" "$2" "$_become" "$3" "$_recorded_cwd"
}

run_recorded_command() {
  local _job_sink=hear_last_words _job_env='' _file_env='' _cwd="$_recorded_cwd" _last_words='' _overflow='' _code=''
  local _job_form=function _job_code="$_recorded_values$_recorded_code" _job_values='' _job_errexit="$_recorded_errexit"
  local _job_has_stdin="${_recorded_stdin:+1}" _job_stdin="$_recorded_stdin" _job_sudo="$_recorded_sudo"
  local _job_argv='' _job_file='' _job_shell='' _job_detach='' _job_interactive='' _job_gpus='' _job_cpus='' _job_path=''
  run_job || return
  is_among "$_code" "${_recorded_ok_codes:-0}" || fail "the command exited with code $_code${_last_words:+: $_last_words}"
}

hear_last_words() { [ "$1" = stdout ] || [ "$2" = "$_nl" ] || _last_words=${2%"$_nl"}; }
