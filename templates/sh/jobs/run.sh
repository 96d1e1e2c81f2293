# shellcheck shell=sh
# Jobs: the commands of steps, and scripts of our own.
_run_file='' _run_listed='' _run_on_terminal='' _run_with_resources='' _job_sink='' _job_env='' _script_env='' _script_sink='' _on_message=''
_run_stored=''

# Runs a step's command, which the `_job_` variables describe.
run_job() {
  local _sink="${_job_sink:-output}" _become='' _form="$_job_form" _text="$_job_code" _values="$_job_values"
  local _input=none _interpreter='' _environment=''
  [ -z "$_job_has_stdin" ] || _input=text
  # shellcheck disable=SC2086
  append _interpreter $_job_shell
  _environment=$_job_env
  [ -n "$_environment" ] || { env_words && _environment=$_r; }
  case $_form in
    argv) _text=$_job_argv ;;
    file) "$_run_file" || return ;;
  esac
  enter_place "$_job_sudo" || return
  if [ -n "$_job_interactive" ]; then
    "$_run_on_terminal"
  elif [ -n "$_job_cpus$_job_gpus" ]; then
    "$_run_with_resources"
  else
    dispatch_job
  fi
}

dispatch_job() {
  if [ -n "$_become" ] && [ "$_form" = argv ] && [ -z "$_job_detach" ]; then "$_run_listed"; else with_shell perform; fi
}

# Sets `_become`, unless the host runs all as the login user, and takes the scenario's lock there.
enter_place() {
  _become=$1
  [ "$_job_on" != local ] || return 0
  if [ -n "$_become" ]; then
    host_flag sudo true || return
    [ "$_r" = true ] || _become=''
  fi
  [ -z "$_take_lock" ] || "$_take_lock"
}

# host_flag FIELD DEFAULT
host_flag() {
  host_field "$_job_on" "$1" || return
  _r=${_r:-$2}
  case $_r in true | false) ;; *) to_boolean "s$_r" "$1" && _r=${_r#b} ;; esac
}

# run_script SUDO CODE VALUES [INPUT] runs code of our own on `_job_on`, and leaves its output in `_heard` and
# `_complaint`. INPUT is `text` for `_job_stdin`, `lines` for those that `_feed` sends, or `channel`.
run_script() { run_own_code code "$@"; }

# run_stored SUDO 'VARIABLE...' VALUES [INPUT] is the same for the code in these variables, run as one script. Each
# crosses the link once for each shell, so one variable must always hold the same code.
run_stored() { "${_run_stored:-run_own_code}" stored "$@"; }

run_own_code() {
  local _sink="${_script_sink:-hear}" _form="$1" _become="$2" _text="$3" _values="$4" _input="${5:-none}"
  local _interpreter='' _environment="$_script_env" _job_errexit='' _job_detach=''
  _heard='' _complaint=''
  with_shell perform
}
