# shellcheck shell=sh
run_reconnect() {
  begin_action && _job_on=${_acts_on:-0} && reconnect_host
}

# Logs in to `_job_on` anew, for all later jobs. Those that are running, and a lock, stay on the old connection.
reconnect_host() {
  local _link='' _heard='' _complaint='' _code='' _cwd=''
  retire_shells true
  if [ -s "$_tmp/links-of.$_job_on" ]; then
    while IFS= read -r _link; do true >"$_link.full"; done <"$_tmp/links-of.$_job_on"
  fi
  run_script '' : ''
}
