# shellcheck shell=sh
# The controller's half of templates/host/records/README.md. A request goes to the account `_record_account` on
# `_job_on`, and is about the run `_record_run`: this one, unless that is set.
_record_id='' _record_run='' _record_about='' _record_account='' _history_keep=''

machine_name() {
  if [ "$_job_on" = local ]; then _r='this machine'; else host_name "$_job_on"; fi
}

has_history() { [ -n "$_history_keep" ] && [ "$_job_on" != local ]; }

# record_values [NAME TEXT]... gives the assignments of a request, in which each NAME becomes __scc_NAME.
record_values() {
  local _assignments='' _about=''
  machine_name
  ! has_history || _about="host $_r$_nl$_record_about"
  set -- scenario "${_product_name:-$_scenario}" run "${_record_run:-$_record_id.$_r}" account "$_record_account" about "$_about" "$@"
  while [ "$#" -gt 0 ]; do
    quote "$2"
    _assignments="${_assignments}__scc_$1=$_r; "
    shift 2
  done
  _r=$_assignments
}

# request_record REQUEST [NAME TEXT]... gives the answer.
request_record() { ask_with_input '' "$@"; }

# ask_with_input INPUT REQUEST [NAME TEXT]...
ask_with_input() {
  local _job_stdin="$1" _heard='' _complaint='' _code='' _cwd='' _script_sink='' _on_message='' _overflow=''
  shift
  record_values request "$@"
  run_own_code stored "$_record_account" _code_record_requests "$_r" "${_job_stdin:+text}" || return
  _r=$_heard
  [ "$_code" = 0 ] && return
  _complaint=${_complaint%%"$_nl"*}
  fail "${_complaint:-the records cannot be kept: exit code $_code}"
}

# each_row TEXT COMMAND... runs the command on each line, split at its tabs, until it fails.
each_row() {
  local _rows="$1" _row=''
  shift
  while [ -n "$_rows" ]; do
    _row=${_rows%%"$_nl"*} _rows=${_rows#*"$_nl"}
    with_cells "$@" || return
  done
}

with_cells() {
  while [ "$_row" != "${_row#*"$_tab"}" ]; do
    set -- "$@" "${_row%%"$_tab"*}"
    _row=${_row#*"$_tab"}
  done
  "$@" "$_row"
}

# gather_lists [SUSPECT] asks the login user, then the suspect, and then every account that a record names. It sets
# `_lists`, `_listed_accounts`, in which - is the login user and comes last, and `_other_hosts`.
gather_lists() {
  local _record_account='' _asked='' _number=''
  request_record list || return
  _lists=$_r _listed_accounts=-
  _asked=${_lists#list }
  _asked=${_asked%% *}
  while find_unasked_account "${1-}"; do
    _record_account=$_r _asked="$_asked $_r"
    if request_record list; then
      _lists=$_lists$_r _listed_accounts="$_record_account $_listed_accounts"
      continue
    fi
    [ -z "$_error_kind" ] && ! aborted || return 1
    machine_name
    log warn "the records of $_record_account on $_r cannot be read: $_error"
  done
  _other_hosts=''
  for _number in $_hosts ${_has_server:+0}; do
    [ "$_number" = "$_job_on" ] || { host_name "$_number" && _other_hosts=$_other_hosts$_r$_nl; }
  done
}

# needs: sed
find_unasked_account() {
  local _named=''
  for _named in $1 $(printf %s "$_lists" | sed -n 's/^account \([^ ]*\)$/\1/p'); do
    is_among "$_named" "$_asked" || { _r=$_named && return; }
  done
  return 1
}

# on_each_machine COMMAND MACHINE... runs the command for each, as `_job_on`, many at once. It leaves their faults.
on_each_machine() {
  end_as ok
  [ "$#" = 1 ] || with_branches combining machine_branches "$@" || end_failed
}

machine_branches() {
  local _machine_command="$1" _job_on=''
  shift
  for _job_on; do
    [ "$_running" -lt 32 ] || { await_branch; add_part; }
    start_branch 0 on_this_machine
  done
  while [ "$_running" -gt 0 ]; do await_branch; add_part; done
}

on_this_machine() {
  end_as ok
  "$_machine_command" || end_failed
}
