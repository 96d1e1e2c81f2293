# shellcheck shell=sh
# Runs a job on our own stdin, stdout and stderr. It is started in the background, so that a timeout can stop it.
run_on_terminal() {
  local _child='' _tag="${_run_id}terminal"
  local_path .
  [ -d "$_r" ] || fail "the folder \`$_cwd\` does not exist on this machine" 'create it first, or correct `cwd`' || return
  [ "$_input" != none ] || _input=terminal
  {
    send_terminal_job 5>&1 4<&- | (
      restore_locale
      exec sh -c "$_code_load_on_terminal" scc "$_tag" 3<&0 <&4 4<&- 7>&-
    ) &
  } 4<&0
  _child=$!
  while ! aborted; do
    _woken=''
    wait "$_child"
    _code=$?
    [ -n "$_woken" ] && { aborted || kill -0 "$_child" 2>/dev/null; } && continue
    [ "$_code" != 127 ] || note_path "$PATH"
    return 0
  done
  _code=''
  (
    # shellcheck disable=SC2317
    aborted() { false; }
    stop_processes "$_child $_tag -" ''
  ) </dev/null >/dev/null 2>&1
  return 1
}

send_terminal_job() {
  local _job_detach=''
  printf '%s\n' "$_code_session" >&5
  send_job_request
}
