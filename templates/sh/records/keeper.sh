# shellcheck shell=sh
# What the hosts keep of this run. The file accounts.MACHINE names those that may have a part there, one a line; - is
# the login user.

# with_records COMMAND...: an entry point's work.
with_records() {
  performer makes_changes || { "$@"; return; }
  local _around_action=watch_action _entry_scope="$_in_scope"
  # The id starts with the time, by which --undo tells the newest run of a fleet.
  epoch_ms
  _record_id=$_r-${_run_id%????????}
  [ -z "$_history_keep" ] || "$_describe_run"
  "$@"
  add_not_reversed
  close_records
}

# needs: id uname
describe_run() {
  local _inputs=''
  list_plain_inputs "$_entry_name"
  _r=$(sha256_of <"$_bundle")
  _record_about="by ${SUDO_USER:-${USER:-$(id -un)}}@$(uname -n)${_nl}bundle ${_r%% *}"
  [ -z "$_product_name" ] || _record_about="$_record_about${_nl}product $_product_name${_nl}version $_product_version"
  [ -z "$_entry_name" ] || _record_about="$_record_about${_nl}entry $_entry_name"
  replace_all "$_inputs" "$_nl" '\n'
  [ -z "$_r" ] || _record_about="$_record_about${_nl}inputs$_r"
}

# plain_input SLOT WRITTEN
plain_input() {
  get_variable "$1" && [ -n "$_r" ] && as_text "$2" || return 0
  mask "$_r"
  quote_word "$_r"
  _inputs="$_inputs $2=$_r"
}

has_account() {
  local _noted=''
  [ -e "$_tmp/accounts.$_job_on" ] || return
  while IFS= read -r _noted; do [ "$_noted" != "$1" ] || return 0; done <"$_tmp/accounts.$_job_on"
  return 1
}

note_account() { has_account "$1" || printf '%s\n' "$1" >>"$_tmp/accounts.$_job_on"; }

# Gives the machines that may have a part.
recording_machines() {
  local _file='' _machines=''
  set +f
  set -- "$_tmp"/accounts.*
  set -f
  for _file; do [ ! -e "$_file" ] || _machines="$_machines ${_file##*.}"; done
  _r=$_machines
}

# It stands in for run_own_code in `run_stored`, so that the scripts record their changes.
run_recorded() {
  local _record_account='' _become="$2"
  # The login user's part names the others, so that a later run can find them all.
  if [ -n "$_become" ] && has_history && ! has_account "$_become"; then
    request_record account other_account "$_become" && note_account - || return
  fi
  # A job that cannot begin leaves nothing to reverse.
  with_shell true || return
  note_account "${_become:--}"
  is_among "$_job_on:${_become:--}" "$_reached_parts" || _reached_parts="$_reached_parts $_job_on:${_become:--}"
  _record_account=$_become
  secret_forms_in "$4"
  record_values job "$_deed" keeps_files "$_keeps_files" secrets "$_r"
  run_own_code stored "$2" "_code_recorder $3" "$4$_r" "${5-}"
}

# secret_forms_in ASSIGNMENTS gives the secrets that their quoted values hold, one a line.
secret_forms_in() {
  local _assignments="$1" _form='' _found=''
  eval "set -- $_secret_forms"
  for _form; do
    case $_form in *"$_nl"*) continue ;; esac
    replace_all "$_form" "'" "'\\''"
    case $_assignments in *"$_r"*) _found=$_found$_form$_nl ;; esac
  done
  _r=$_found
}

# note_deed [KIND TEXT] adds to the history what the host cannot see for itself, such as a command.
note_deed() {
  local _in_watch=abandon
  [ -n "$_job_on" ] && has_history || return 0
  mask "${_command_label:-$_step_label}"
  request_record note job "$_deed" what "$_r" kind "${1-}" text "${2-}" && note_account -
}

# The steps have ended, so a failure here is only a warning.
close_records() {
  local _in_watch=abandon _ending=ok _outcome=''
  ! calls_for_rollback || _ending=failed
  [ ! -e "$_tmp/stop" ] || _ending=interrupted
  outcome_code
  _outcome=$_r
  recording_machines
  # shellcheck disable=SC2086
  on_each_machine close_or_warn $_r
  eval "$_outcome"
}

close_or_warn() {
  if has_history; then close_history; else forget_run; fi && return
  machine_name
  log warn "the record of this run on $_r could not be closed: $_error"
}

close_history() {
  local _lists='' _listed_accounts='' _other_hosts='' _record_account=''
  gather_lists || return
  for _record_account in $_listed_accounts; do
    _record_account=${_record_account#-}
    ask_with_input "$_lists" close other_hosts "$_other_hosts" keep "$_history_keep" ending "$_ending" \
      version "$_product_version" || return
  done
}

# keep_after_run MACHINE. Its record may hold the only copy of what a rollback could not put back.
keep_after_run() { true >"$_tmp/still-needed.$1"; }

forget_run() {
  local _record_account='' _is_needed=''
  [ ! -e "$_tmp/still-needed.$_job_on" ] || _is_needed=yes
  # shellcheck disable=SC2013 # No user's name has a space.
  for _record_account in $(cat "$_tmp/accounts.$_job_on"); do
    _record_account=${_record_account#-}
    request_record forget is_needed "$_is_needed" || is_account_gone "$_record_account" || return
  done
}

# is_account_gone ACCOUNT. If it is not, the error of the request to it stands.
is_account_gone() {
  local _record_account='' _why="$_error"
  [ -n "$1" ] && request_record is_gone other_account "$1" && [ -n "$_r" ] || fail "$_why"
}
