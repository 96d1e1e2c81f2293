# shellcheck shell=sh
# --history and --undo, which run no step of the scenario.

# visit_history SUSPECT, the account that may hold another login user's runs.
visit_history() {
  local _suspect="$1" _visited=''
  gather_given || { refuse_run; return; }
  define_scenario
  settle_inputs_for_hosts
  [ -z "$_end_faults" ] || return 0
  mask_passwords
  hosts_with_records && { [ -n "$_r" ] || fail 'there is no host whose history could be read'; } ||
    { refuse_run; return; }
  _visited=$_r _has_started=1
  announce_run
  [ "$_visit" = history ] || [ -z "$_on_start" ] || ! performer takes_locks || "$_on_start" || { end_failed; return; }
  # shellcheck disable=SC2086
  if [ "$_visit" = history ]; then
    on_each_machine read_for_history $_visited
    show_history
  else
    on_each_machine read_for_undo $_visited
    # The host that cannot be read may hold the newest run.
    [ -n "$_end_faults" ] || undo_newest_run
  fi
}

hosts_with_records() {
  local _candidates="$_hosts"
  [ -z "$_has_server" ] && { [ -z "$_local" ] || [ -n "$_hosts" ]; } || _candidates="$_hosts 0"
  [ -z "$_limit_hosts" ] || hosts_select "l$_limit_hosts" || return
  within_limit "$_candidates" || return
}

# read_lists REQUEST [NAME TEXT]... leaves the host's answer in the file answer.HOST.
read_lists() {
  local _lists='' _listed_accounts='' _other_hosts='' _become=''
  enter_place '' && gather_lists "$_suspect" && ask_with_input "$_lists" "$@" other_hosts "$_other_hosts" || {
    [ -n "$_error_kind" ] || { machine_name; _error="$_r: $_error"; }
    return 1
  }
  printf %s "$_r" >"$_tmp/answer.$_job_on" && echo "$_listed_accounts" >"$_tmp/listed.$_job_on" ||
    fail "cannot write in $_tmp" 'free some space, or set TMPDIR'
}

read_for_history() { read_lists history; }

read_for_undo() {
  list_known_operations
  read_lists plan known "$_r"
}

# It is shown even if some host could not be read.
show_history() {
  local _number='' _text=''
  for _number in $_visited; do
    [ -s "$_tmp/answer.$_number" ] || continue
    host_name "$_number"
    _text=$_text$_r$_nl$(cat "$_tmp/answer.$_number")$_nl
  done
  if [ "$_format" != text ] || [ -z "$_end_faults" ]; then _end_value=s$_text; else show_result "s$_text"; fi
}
