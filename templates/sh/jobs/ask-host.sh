# shellcheck shell=sh
# ask_host SUDO VARIABLE VALUES runs the short script in this variable on `_job_on`, and leaves what it prints in
# `_heard`. A script that fails gives the cause on stderr.
ask_host() {
  local _become='' _complaint='' _code='' _script_sink=hear _script_env='' _job_path=''
  enter_place "$1" && run_stored "$_become" "$2" "$3" || return
  without_last_newlines "$_complaint"
  [ "$_code" = 0 ] || fail "${_r:-a script of scc ended with exit code $_code}"
}
