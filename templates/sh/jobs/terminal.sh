# shellcheck shell=sh
# Runs a job on our own stdin, stdout and stderr. It is started in the background, so that a timeout can stop it.
run_on_terminal() {
  local _assignments='' _pair='' _child='' _tag="${_run_id}terminal"
  local_path .
  [ -d "$_r" ] || fail "the folder \`$_cwd\` does not exist on this machine" 'create it first, or correct `cwd`' || return
  for _pair in "form=$_form" "input=$_input" "errexit=$_job_errexit" "code=$_text" "values=$_values" "env=$_environment" \
    "cwd=$_cwd" "shell=$_interpreter" "stdin=$_job_stdin"; do
    quote "${_pair#*=}"
    _assignments="$_assignments _scc_${_pair%%=*}=$_r"
  done
  {
    printf '%s\n' "$_assignments" "$_far_terminal" 4<&- | (
      restore_locale
      exec sh -c 'eval "exec 3<&-; $(cat <&3)"' scc "$_tag" 3<&0 <&4 4<&- 7>&-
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
    stop_processes "$_child" "$_tag" ''
  ) </dev/null >/dev/null 2>&1
  return 1
}
