# shellcheck shell=sh
# A step with `hosts`.

# on_hosts COMMAND
on_hosts() {
  local _on_each_host="$1"
  reporting run_spread run_batches
}

run_batches() {
  local _batch_sizes='' _tolerated=0 _at_once=32 _failures=0 _batch='' _room=0 _each_host='' _reached='' _standing=''
  local _in_party="$_branch.$((_serial += 1))" _in_party_trail="$_in_trail" _in_party_rollbacks="${_in_rollbacks-}"
  local _in_party_secrets="$_secret_form_count" _in_lockstep='' _hosts_left=0 _reached_count=0
  local _deed_before_party="${_last_deed-0}" _after_fleet_rollback=''
  local _pool_run=run_host _pool_note=note_host _pool_identify=identify_host _pool_keeps_unstarted=1
  if "$_step" hosts; then hosts_for "$_r"; else or_unknown && unknown_host "$_r"; fi || return
  # shellcheck disable=SC2086
  set -- $_r
  option batch && read_batch_sizes "${_r:-s100%}" "$#" &&
    option max_failures && to_share "${_r:-n0}" max_failures "$#" 0 && _tolerated=$_r &&
    option hosts_parallel && to_integer "${_r:-n32}" max_parallel 1 || return
  performer most_at_once "$_r"
  _at_once=$_r
  mark_selected "$@"
  _hosts_left=$#
  for _each_host; do
    # The last size stays.
    [ "$_room" != 0 ] || _room=${_batch_sizes%% *} _batch_sizes=${_batch_sizes#* }
    _batch="$_batch $_each_host" _room=$((_room - 1)) _hosts_left=$((_hosts_left - 1))
    [ "$_room" = 0 ] || [ "$_hosts_left" = 0 ] || continue
    # shellcheck disable=SC2086
    "$_step_pool" "$_at_once" $_batch || return
    _batch=''
  done
  # A host that this step did not reach is unfinished, unless a retry of the step reaches it.
  [ "$_reached_count" = "$#" ] || for _each_host; do
    eval "_r=\$_host_missed_$_each_host"
    [ -n "$_r" ] || is_among "$_each_host" "$_reached" || set_shared "_host_missed_$_each_host" "$_step_id"
  done
  ! has_part rollback_all || "$_step" rollback_all "$@"
  ${_roll_back_shared-}
  [ -z "$_after_fleet_rollback" ] || "$_after_fleet_rollback" "$_deed_before_party"
}

# read_batch_sizes VALUE TOTAL sets `_batch_sizes`, from one size or a list of them.
read_batch_sizes() {
  local _total="$2" _size=''
  case $1 in l*) eval "set -- ${1#l}" ;; *) set -- "$1" ;; esac
  [ "$#" -gt 0 ] || fail 'batch is an empty list' || return
  for _size; do
    to_share "$_size" batch "$_total" 1 || return
    _batch_sizes=${_batch_sizes:+$_batch_sizes }$_r
  done
}

# to_share VALUE WHAT TOTAL LEAST: a count, or a percentage rounded down.
to_share() {
  case $1 in
    s100%) _r=$3 ;;
    s*%)
      is_decimal "$(trim_blanks "${1#s}"; printf %s "${_r%?}")" || misfit "$2" 'a number' "$1" || return
      run_awk 'function main() {
        if (A[1] + 0 < A[4] + 0 || A[1] + 0 > 100)
          refuse("the percentage of " A[2] " must be from " A[4] " to 100, not " A[1])
        give(int(A[3] * A[1] / 100))
      }' "$_r" "$2" "$3" "$4" || return
      ;;
    *) to_integer "$1" "$2" "$4" || return ;;
  esac
  [ "$_r" -ge "$4" ] || _r=$4
}

# run_host NUMBER. The host sees again what its earlier steps set: it has a store under each boundary (see scope.sh).
run_host() {
  local _acts_on="$1" _in_delegate='' _in_host_trail=''
  local _host="$1" _entry='' _stores='' _kind=b _in_scope="$_in_scope" _in_trail="$_in_trail" _in_prefix="$_in_prefix"
  for _entry in $_in_scope; do
    case $_entry in b0) ;; b*) _stores="$_stores$_kind${_entry#b}h$1 " _kind=i ;; esac
  done
  _in_scope="${_stores}H0h0h$1 $_in_scope"
  host_name "$1"
  _in_trail=$_in_trail@$_r _in_prefix=${_in_prefix:+$_in_prefix/}$_r
  _in_host_trail=$_in_trail
  # shellcheck disable=SC2086
  with_own_env $_step_closing "$_on_each_host"
}

note_host() {
  _reached="$_reached $1" _reached_count=$((_reached_count + 1))
  eval "[ \"\$_host_missed_$1\" != \"\$_step_id\" ]" || set_shared "_host_missed_$1" ''
  eval "_r=\$_host_status_$1"
  if first_fault; then
    _failures=$((_failures + 1))
    if [ "$_fault_kind$_fault_delegate" = host ]; then _r=unreachable; else _r=failed; fi
  elif [ "${_end_exit:-0}" != 0 ]; then
    _r=failed
  else
    [ "$_end_status" = skipped ] || _standing="$_standing $1"
    case $_r:$_end_status in
      untouched:ok | untouched:failed) _r='done' ;;
      untouched:skipped) ! has_part else || ! performer contacts_machines || _r='done' ;;
      untouched:planned) ! performer contacts_machines || _r='done' ;;
    esac
  fi
  set_shared "_host_status_$1" "$_r"
  [ -z "$_end_exit" ] || _has_ended=1
  [ "$_failures" -le "$_tolerated" ] || performer goes_on_after_failure || _has_ended=1
}

# After a step's attempts on the host, and before `allow_failure` takes its fault away.
note_reach() {
  if [ "$_end_status" = ok ]; then
    eval "[ -z \"\$_host_out_of_reach_$_acts_on\" ]" || set_shared "_host_out_of_reach_$_acts_on" ''
  elif first_fault && [ "$_fault_kind" = host ]; then
    set_shared "_host_out_of_reach_$_acts_on" 1
  fi
}

identify_host() {
  host_name "$1"
  quote_all host "s$_r"
}
