# shellcheck shell=sh
# A step that fans out over items or hosts is reported as one whole, with its `results` in input order.
# A share is the part of it for one item or host.

# run_spread COMMAND...: the command fails only when nothing began.
run_spread() {
  local _gathered=l _newly_gathered='' _shares_status=skipped _shares_code=0 _has_ended='' _has_begun=''
  step_started
  combining spread_shares "$@"
  if [ -z "$_has_begun" ]; then
    end_failed
  else
    _end_code=$_shares_code
    case $_shares_status in
      failed) _end_status=failed ;;
      skipped) _end_status=skipped _end_reason='it had nothing to run' ;;
    esac
  fi
  append _end_fields results "$_gathered$_newly_gathered"
  if [ "$_end_status$_end_faults" = failed ]; then step_finished allowed; else step_finished; fi
}

spread_shares() {
  local _in_role="$_step_role"
  "$@" && _has_begun=1
}

# run_pool LIMIT SHARE... calls `$_pool_run SHARE INDEX`, and `$_pool_note SHARE` as each ends.
run_pool() {
  local _pool_limit="$1" _pool_index=0 _share=''
  shift
  if [ "$_pool_limit" -gt 1 ] && [ "$#" -gt 1 ]; then
    with_branches pool_branches "$@"
    return
  fi
  for _share; do
    may_start || { pass_over "$_share"; continue; }
    "$_pool_run" "$_share" "$_pool_index"
    "$_pool_note" "$_share"
    keep_share "$_share"
    _pool_index=$((_pool_index + 1))
  done
}

may_start() { [ -z "$_has_ended" ] && ! aborted; }

pool_branches() {
  for _share; do
    [ "$_running" -lt "$_pool_limit" ] || await_share
    may_start || break
    eval "_share_$_pool_index=\$_share"
    start_branch "$_pool_index" "$_pool_run" "$_share" "$_pool_index"
    _pool_index=$((_pool_index + 1))
  done
  while [ "$_running" -gt 0 ]; do await_share; done
  keep_held_shares "$@"
}

# keep_held_shares SHARE..., of which the first `_pool_index` have run as branches.
keep_held_shares() {
  local _ended=0
  for _share; do
    if [ "$_ended" -lt "$_pool_index" ]; then
      eval "eval \"\$_held_$_ended\"; unset _held_$_ended"
      keep_share "$_share"
    else
      pass_over "$_share"
    fi
    _ended=$((_ended + 1))
  done
}

await_share() {
  await_branch
  hold_share "$_r"
}

# hold_share INDEX keeps the outcome of its branch until all have ended.
hold_share() {
  outcome_code
  eval "_held_$1=\$_r; \"\$_pool_note\" \"\$_share_$1\"; unset _share_$1"
}

keep_share() {
  add_part
  case $_shares_status:$_end_status in
    failed:* | *:skipped) ;;
    *:failed) _shares_status=failed; exit_code_of; _shares_code=$_r ;;
    *) _shares_status=ok ;;
  esac
  add_result "$1"
}

# A share that never started.
pass_over() {
  if aborted; then
    [ "$_has_ended" = aborted ] || { end_failed; add_part; _shares_status=failed _has_ended=aborted; }
  elif [ -z "$_pool_keeps_unstarted" ]; then
    return 0
  fi
  end_as skipped
  add_result "$1"
}

add_result() {
  local _result=''
  [ -n "$_step_record" ] || return 0
  record_of
  _result=$_r
  "$_pool_identify" "$1"
  gather "$_result$_r"
}
