# shellcheck shell=sh
# What a rollback does about handlers, and about the keys of `applied`.

# watch_handler COMMAND... A handler is not reversed but run again, even if it has failed: the old files may mend that.
watch_handler() {
  is_watched || { "$@"; return; }
  local _deed='' _job_on='' _in_unrecorded=1
  current_host
  _job_on=$_r
  claim_deed && keep_handler || { end_failed; return; }
  "$@"
}

keep_handler() {
  local _in_repetition=1 _step_label="handler $_step_label"
  [ -z "$_in_rollbacks" ] || { save_frame && add_deed repeat_handler "${_job_on:-local}" "$_step_label" "$_in_turns"; } ||
    return
  [ -n "$_job_on" ] && has_history || return 0
  "$_step" resolved_undo && note_deed steps-again "$_r"
}

# repeat_handler MACHINE WHAT TURNS
repeat_handler() {
  local _job_on="$1"
  if [ -n "$3" ]; then
    repeat_afterwards "$2" "$_reverse_in_turns" "$3" run_saved_handler "$_deed"
  else
    repeat_afterwards "$2" run_saved_handler "$_deed"
  fi
}

# run_saved_handler DEED
run_saved_handler() {
  local _deed="$1" _in_repetition=1
  in_saved_frame run_this_handler
  if first_fault; then
    fail "it failed when run again: $_fault_message"
  elif [ "${_end_exit:-0}" != 0 ]; then
    fail "it failed when run again: exit $_end_exit"
  fi
}

run_this_handler() {
  local _in_role=handler
  run_step "$_step"
}

# watch_key COMMAND... goes around `apply_once`. The key's deed comes before those of its step, so it is reversed last.
watch_key() {
  local _deed='' _key_deed='' _on_key_recorded=''
  is_watched || { "$@"; return; }
  _on_key_recorded=keep_key
  claim_deed && add_deed true || { end_failed; return; }
  _key_deed=$_deed
  "$@"
}

keep_key() {
  local _deed='' _job_on='' _last='' _step_label="apply $_key"
  claim_deed || return
  _last=$_deed _deed=$_key_deed
  current_host
  _job_on=$_r
  # A `commit` inside the step has dropped the deed.
  if [ -s "$_tmp/deed.$_deed" ]; then
    drop_deed
    add_deed reverse_key "$_job_on" "$_acts_on" "$_last" "$_key_user" "$_key" || return
  fi
  note_deed applied "$_last$_nl$_key_user$_nl$_key"
}

# reverse_key KEEPER HOST LAST_DEED USER KEY
reverse_key() {
  local _job_on="${1:-local}" _verdict=failed _failed='' _is_whole=1
  for _failed in $_failed_deeds; do
    [ "${_failed%:*}" != "$_deed_host" ] || [ "${_failed#*:}" -gt "$3" ] || _is_whole=''
  done
  if [ -z "$_is_whole" ]; then
    give_up "apply $5" 'its step has not been wholly reversed'
  elif try_reversal "apply $5" forget_key "$2" "$4" "$5"; then
    _verdict=succeeded
    tell_reversed "apply $5"
  fi
  mark_deed "$1" "$_verdict"
}

# forget_recorded_key TEXT, which has the user on its first line and then the key.
forget_recorded_key() {
  set -- "${1%"$_nl"}"
  forget_key "$_job_on" "${1%%"$_nl"*}" "${1#*"$_nl"}"
}

# forget_key HOST USER KEY
forget_key() {
  local _acts_on="$1" _heard=''
  ask_about_key forget "$3" "$2"
}
