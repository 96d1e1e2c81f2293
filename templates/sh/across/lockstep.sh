# shellcheck shell=sh
# `lockstep`. Each host of the batch is a branch, which is at work or waits before one of the inner steps. When none is
# at work, the parent lets those go on that are furthest behind, so many at a time. Nobody waits for a host that
# has ended.
#
# A host's state is `working`, `ended`, or POSITION:TICKET while it waits. It says on the parent's FIFO that it waits,
# and goes on when its own FIFO gives it its ticket.

# run_in_lockstep LIMIT HOST... stands in for run_pool.
run_in_lockstep() {
  local _pool_limit="$1" _pool_index=0 _share=''
  performer most_at_once 2
  # A performer that takes one host at a time lists each host's steps together.
  [ "$_r" = 2 ] && [ "$#" -gt 2 ] && may_start || { run_pool "$@"; return; }
  shift
  with_branches steer_lockstep "$@"
}

steer_lockstep() {
  local _lockstep_step="$_step_id" _lockstep_fifo="$_tmp/lockstep.$_in_party" _at_work=0 _may_go_on=''
  for _share; do
    while [ "$_at_work" -ge "$_pool_limit" ]; do hear_host; done
    eval "_share_$_pool_index=\$_share _lockstep_state_$_pool_index=''"
    set_host_state "$_pool_index" working
    start_branch "$_pool_index" run_host_in_lockstep "$_share"
    _pool_index=$((_pool_index + 1))
  done
  while [ "$_running" -gt 0 ]; do
    release_hosts
    hear_host
  done
  keep_held_shares "$@"
}

host_state() { eval "_r=\$_lockstep_state_$1"; }

# set_host_state INDEX STATE
set_host_state() {
  host_state "$1"
  [ "$_r" != working ] || _at_work=$((_at_work - 1))
  [ "$2" != working ] || _at_work=$((_at_work + 1))
  eval "_lockstep_state_$1=\$2"
}

hear_host() {
  hear_branch
  # shellcheck disable=SC2086
  set -- $_r
  case $1 in
    state) set_host_state "$2" "$3" ;;
    *)
      join_branch "$@"
      set_host_state "$3" ended
      hold_share "$3"
      ;;
  esac
}

# `_may_go_on` has INDEX:STATE for each host that waits only for one at work to make room.
release_hosts() {
  local _next_host=''
  while [ "$_at_work" -lt "$_pool_limit" ]; do
    [ -n "$_may_go_on" ] || [ "$_at_work" = 0 ] || return 0
    [ -n "$_may_go_on" ] || find_furthest_behind
    _next_host=${_may_go_on%% *} _may_go_on=${_may_go_on#* }
    # It may have been stopped meanwhile.
    host_state "${_next_host%%:*}"
    [ "$_r" = "${_next_host#*:}" ] || continue
    set_host_state "${_next_host%%:*}" working
    echo "${_next_host##*:}" 1<>"$_lockstep_fifo.${_next_host%%:*}"
  done
}

find_furthest_behind() {
  local _index=-1 _least=''
  while [ $((_index += 1)) -lt "$_pool_index" ]; do
    host_state "$_index"
    [ "$_r" != ended ] || continue
    [ -n "$_least" ] && [ "${_r%:*}" -ge "$_least" ] || _least=${_r%:*} _may_go_on=''
    [ "${_r%:*}" != "$_least" ] || _may_go_on="$_may_go_on$_index:$_r "
  done
}

# needs: mkfifo
run_host_in_lockstep() {
  local _in_lockstep=await_other_hosts _own_fifo="$_lockstep_fifo.$_branch_tag"
  [ -p "$_own_fifo" ] || mkfifo "$_own_fifo" || fail "cannot make a FIFO in $_tmp" || { end_failed; return; }
  run_host "$1"
}

# await_other_hosts STEPS_LEFT comes before each step of any list. It ends early when the host is stopped.
await_other_hosts() {
  [ "$_step_id:$_in_role" = "$_lockstep_step:step" ] && ! aborted || return 0
  local _iteration="${_in_trail#"$_in_host_trail"}"
  case $_iteration in \[*) _iteration=${_iteration#?} _iteration=${_iteration%%]*} ;; *) _iteration=0 ;; esac
  # No list has a million steps.
  await_ticket "$((_iteration * 1000000 - $1))" "$((_serial += 1))" 5<>"$_own_fifo"
}

# await_ticket POSITION TICKET. A ticket that came too late for an earlier wait may still be in the FIFO.
await_ticket() {
  local _on_abort=end_lockstep_wait _ticket=''
  echo "state $_branch_tag $1:$2" 1<>"$_branch_parent"
  until [ "$_ticket" = "$2" ]; do
    # Its cleanup does not wait for room.
    ! aborted || { echo "state $_branch_tag working" 1<>"$_branch_parent"; return 0; }
    read -r _ticket <&5
  done
}

end_lockstep_wait() { echo stopped 1<>"$_own_fifo"; }
