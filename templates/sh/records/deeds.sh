# shellcheck shell=sh
# A deed is something that a rollback would have to take back. All branches share one order of them, so each is a file,
# deed.NUMBER, which holds a call of `deed`. The number is also that of its job in the host's record.
_last_deed=0

# The keys of the steps with `rollback` around the current one, each after a newline.
_in_rollbacks=''
# What happens here is never taken back: it is an `undo` or a handler.
_in_unrecorded=''

watch_action() {
  [ -z "$_in_delegate" ] || true >"$_tmp/delegated.$_acts_on"
  if has_part watch; then "$_step" watch; else run_action; fi
}

is_watched() { performer makes_changes && [ -z "$_in_unrecorded" ] && [ -n "$_in_rollbacks$_history_keep" ]; }

# Sets `_deed` to the next number.
claim_deed() {
  _deed=$_last_deed
  until claim_file "$_tmp/deed.$((_deed += 1))"; do
    [ -e "$_tmp/deed.$_deed" ] || fail "cannot write in $_tmp" 'free some space, or set TMPDIR' || return
  done
  set_shared _last_deed "$_deed"
}

# add_deed COMMAND...: the command reverses it.
add_deed() {
  [ -n "$_in_rollbacks" ] || return 0
  [ -z "$_in_delegate" ] || set -- reverse_on_delegate "$_acts_on" "$@"
  [ -z "$_in_turns" ] || set -- "$_reverse_in_turns" "$_in_turns" "$@"
  quote_all "$_in_rollbacks" "${_host:-0}" "$@"
  printf 'deed%s\n' "$_r" >>"$_tmp/deed.$_deed" 2>/dev/null ||
    fail "cannot write in $_tmp" 'free some space, or set TMPDIR'
}

# each_deed FUNCTION, newest first. It gets the deed's rollbacks, its host and its command, and may call drop_deed.
each_deed() {
  local _on_deed="$1" _deed="$_last_deed"
  while [ -e "$_tmp/deed.$((_deed + 1))" ]; do _deed=$((_deed + 1)); done
  while [ "$_deed" -gt 0 ]; do
    # shellcheck disable=SC1090
    . "$_tmp/deed.$_deed"
    _deed=$((_deed - 1))
  done
}

deed() { "$_on_deed" "$@"; }

drop_deed() { true >"$_tmp/deed.$_deed"; }

# watch_scripts [files]. Operations and transfers write their own record.
watch_scripts() {
  # A history is the host's, so a file on this machine matters only to a rollback.
  is_watched && [ -n "$_in_rollbacks$_step_is_remote" ] || { run_action; return; }
  local _deed='' _keeps_files="${1:+yes}" _reached_parts='' _run_stored=run_recorded
  claim_deed || { end_failed; return; }
  run_action
  [ -n "$_end_faults" ] || [ "$_end_changed" = true ] || return 0
  # shellcheck disable=SC2086
  add_deed reverse_parts "$_step_label" $_reached_parts || add_fault
}

# reverse_parts LABEL MACHINE:ACCOUNT...
reverse_parts() {
  local _label="$1" _part='' _unreversed_earlier="$_unreversed"
  shift
  for _part; do
    reverse_job "${_part%%:*}" "${_part#*:}" "$_deed" "$_label"
    [ "$_unreversed" = "$_unreversed_earlier" ] || keep_after_run "${_part%%:*}"
  done
}

# Gives the host that actions go to, or nothing if there is none.
current_host() {
  _r=$_acts_on
  [ -n "$_r" ] || [ -z "$_has_server$_local" ] || _r=0
}

# watch_command [judged]. With `judged`, its `changed_when` says whether it had an effect.
watch_command() {
  is_watched || { run_action; return; }
  local _deed='' _job_on='' _machine=local _command_label="$_step_label${_in_item:+ for $_in_item}"
  current_host
  [ -z "$_step_is_remote" ] || _machine=${_r:-local}
  # A command on this machine is part of a host's history only if it says how to undo it, or if a key of `applied`
  # stands for it, which must not be forgotten while the command's work is there.
  if [ -n "$_step_is_remote${_key_deed-}" ] || has_part undo; then _job_on=$_r; fi
  claim_deed && { ! has_part undo || note_cut_off; } || { end_failed; return; }
  run_action
  if first_fault && [ "$_fault_kind" = unknown ]; then
    add_deed give_up_on "$_machine" "$_command_label" 'nobody knows whether it ran to its end'
  elif [ "$_end_status" != ok ] || { [ -n "${1-}" ] && [ "$_end_changed" != true ]; }; then
    ! has_part undo || note_deed
  elif has_part undo; then
    keep_undo
  else
    keep_without_undo
  fi || add_fault
}

# It stays in the history if this run is killed before the command has ended.
note_cut_off() {
  [ -n "$_job_on" ] && has_history || return 0
  enter_place '' && note_deed obstacle 'nobody knows whether it ran to its end'
}

keep_without_undo() {
  add_deed give_up_on "$_machine" "$_command_label" 'it has no `undo`' || return
  if [ "$_end_changed" = true ]; then note_deed obstacle 'it has no `undo`'; else note_deed command 'it has no `undo`'; fi
}

keep_undo() {
  [ -z "$_in_rollbacks" ] || { save_frame && add_deed undo_command "$_machine" "$_job_on" "$_command_label"; } || return
  [ -n "$_job_on" ] && has_history || return 0
  "$_step" resolved_undo && note_deed steps "$_r"
}

# undo_command MACHINE KEEPER LABEL, where KEEPER is the host in whose history it is.
undo_command() {
  local _job_on="$1" _verdict=failed
  in_saved_frame run_role undo
  if first_fault; then
    give_up "$3" "its \`undo\` failed: $_fault_message"
  elif [ "${_end_exit:-0}" != 0 ]; then
    give_up "$3" "its \`undo\` failed: exit $_end_exit"
  else
    _verdict=succeeded
    tell_reversed "$3"
  fi
  mark_deed "$2" "$_verdict"
}

# mark_deed KEEPER succeeded|failed tells a host's history how the reversal of a note has ended.
mark_deed() {
  local _job_on="$1"
  [ -z "$_job_on" ] || ! has_history || request_record "$2" reversal "$_deed.1/1" || log warn "$_error"
}

# Outside any step with `hosts` it holds for every host.
watch_commit() {
  local _deed='' _job_on='' _machines=''
  run_action
  [ "$_end_status" = ok ] || return 0
  each_deed commit_deed
  [ -n "$_history_keep" ] || return 0
  # A delegate's history does not say for whom a change was made, so the commit of any host holds for all of it.
  recording_machines
  for _job_on in $_r; do
    [ -n "$_host" ] && [ ! -e "$_tmp/delegated.$_job_on" ] || _machines="$_machines $_job_on"
  done
  current_host
  _r=${_host:-$_r}
  is_among "$_r" "$_machines" || _machines="$_machines $_r"
  claim_deed || { add_fault; return; }
  for _job_on in $_machines; do note_deed commit || add_fault; done
}

commit_deed() { [ "${_host:-$2}" != "$2" ] || drop_deed; }
