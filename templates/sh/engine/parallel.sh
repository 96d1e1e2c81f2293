# shellcheck shell=sh
# `parallel`: each step starts once those it needs have finished. After a failure nothing new starts.

run_parallel() {
  local _limit='' _waiting="$*" _finished='' _has_stopped=''
  option max_parallel && to_integer "${_r:-n$(($# + !$#))}" max_parallel 1 || return
  _limit=$_r
  performer most_at_once "$_limit"
  if [ "$_r" = 1 ]; then combining schedule_steps; else with_branches combining schedule_branches; fi
}

schedule_steps() {
  while next_ready; do
    run_beside_others "$_r"
    note_finished "$_ready_id"
  done
  note_unstarted
}

schedule_branches() {
  while :; do
    while [ "$_running" -lt "$_limit" ] && next_ready; do start_branch "$_ready_id" run_beside_others "$_r"; done
    [ "$_running" -gt 0 ] || break
    await_branch
    note_finished "$_r"
  done
  note_unstarted
}

next_ready() {
  local _step='' _step_id='' _step_action='' _step_source='' _step_label='' _step_parts='' _step_name=''
  local _step_record='' _step_keeps='' _step_hides='' _step_needs='' _step_is_remote='' _step_is_allowed=''
  local _step_hosts='' _step_loop='' _step_retry='' _step_timer='' _need=''
  local _step_around='' _step_closing='' _step_judge='' _step_guard='' _step_watch='' _step_pool='' _step_once='' _step_enter=''
  [ -z "$_has_stopped" ] && ! aborted || return
  for _step in $_waiting; do
    _step_needs='' _step_name=''
    "$_step" about
    for _need in $_step_needs; do is_among "$_in_call$_need" "$_finished" || continue 2; done
    replace_all " $_waiting " " $_step " ' '
    trim_blanks "$_r"
    _waiting=$_r _ready_id=$_step_id _ready_name=${_step_name:-$_step_id} _r=$_step
    return 0
  done
  return 1
}

run_beside_others() {
  local _in_prefix="$_in_prefix" _ready_id=''
  [ "$_limit" = 1 ] || _in_prefix=${_in_prefix:+$_in_prefix/}$_ready_name
  run_step "$1"
}

note_finished() {
  _finished="$_finished $1"
  [ -z "$_in_fail_fast" ] || "$_in_fail_fast" "$1"
  add_part
  ! stops_run || performer goes_on_after_failure || _has_stopped=1
}

note_unstarted() {
  if [ -n "$_waiting" ] && [ -z "$_has_stopped" ] && aborted; then
    end_failed
    add_part
  fi
  # shellcheck disable=SC2086
  [ -z "$_all_faults" ] || report_left_out $_waiting
}
