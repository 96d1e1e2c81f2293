# shellcheck shell=sh
# `notify` and `flush`. The host keeps what must outlive a run; ledger.sh has what is due in this one.

# notifying COMMAND..., which makes the step's attempts. It records the notifications before the step can change
# anything, and takes them back if it did not. The part `notify` sets `_notified`, one handler a line, and `_notify_user`.
notifying() {
  # A handler is being run again, and so are those that it had notified.
  [ -z "${_in_repetition-}" ] || { "$@"; return; }
  local _notified='' _notify_user='' _notify_account=login _noted=''
  "$_step" notify || { end_failed; return; }
  [ "$_notify_user" != root ] || _notify_account=root
  note_on_host "$_notify_account" "$_notified" || { end_failed; return; }
  "$@"
  # What an earlier run left becomes due only here, since this step may mend what made the handler fail then.
  each_in_ledger owed take_over "$_notified"
  keeping_outcome settle_noted
}

settle_noted() {
  local _heard="$_noted" _line='' _doubt='' _ids=''
  [ "$_end_status" != planned ] || _doubt=maybe
  [ -z "$_end_changed" ] || _doubt=${_in_doubt:+maybe} _doubt=${_doubt:-sure}
  while next_heard_line; do
    _ids="$_ids ${_line%% *}"
    [ -z "$_doubt" ] || write_ledger due "$_notify_account" "${_line%% *}" "$_step_id" "$_doubt" "${_line#* }"
  done
  [ -n "$_doubt" ] || may_have_changed || clear_on_host "$_notify_account" "$_ids"
}

# A failure may have cut a change short. One that is allowed may come in every run, and then must not notify the next.
may_have_changed() {
  aborted || { first_fault && case $_step_is_allowed:$_fault_kind in :* | *:host | *:unknown) ;; *) false ;; esac; }
}

# take_over HANDLERS makes the ledger's entry due, if it is for one of them.
take_over() {
  case $_nl$1$_nl in
    *"$_nl$_entry_handler$_nl"*) write_ledger due "$_entry_account" "$_entry_id" "${_step_id:--}" sure "$_entry_handler" ;;
  esac
}

# then_handlers MOMENT COMMAND...: after the command, the current step's handlers for this moment that are due.
then_handlers() {
  local _moment="$1"
  shift
  "$@"
  run_due "$_moment"
}

# run_due flush|end|close adds how the handlers ended to the outcome. The part `handlers_MOMENT` calls `handler` for each.
run_due() {
  local _moment="$1" _offered='' _offered_names='' _accounts='' _has_run='' _outcome='' _account=''
  ! aborted && { performer goes_on_after_failure || [ -z "$_end_faults${_end_exit#0}" ]; } || return 0
  outcome_code
  _outcome=$_r
  "$_step" "handlers_$_moment"
  if [ "$_moment" != flush ]; then
    # What earlier runs left is due even if no step that notifies these handlers was reached.
    for _account in login root; do ! is_among "$_account" "$_accounts" || list_or_warn "$_account"; done
    each_in_ledger owed take_over "$_offered_names"
  fi
  combining answer_due
  set -- "$_end_status" "$_end_faults" "$_end_exit" "$_end_changed"
  eval "$_outcome"
  [ -z "$_has_run" ] || _end_status=$1 _end_faults=$2 _end_exit=$3 _end_changed=$4
}

# handler NAME FUNCTION ID [ACCOUNT...]
handler() {
  is_left_out "$_in_call$3" || append _offered "$1" "$2"
  _offered_names=$_offered_names$1$_nl
  shift 3
  _accounts="$_accounts $*"
}

# No step has needed this account on the host, so its being out of reach fails none.
list_or_warn() {
  list_on_host "$1" || aborted || {
    record_host_name
    warn_of_run "cannot look for handlers that are owed on $_r: $_error"
  }
}

# A handler may notify another, so the ledger is read anew for each.
answer_due() {
  local _next_name='' _next_function='' _tallied="${#_tally}"
  add_part
  while :; do
    expect_whole_ledger || { end_failed; add_part; _has_run=1; break; }
    _next_function=''
    each_in_ledger due choose_handler
    [ -n "$_next_function" ] || break
    answer "$_next_name" "$_next_function"
    add_part
    _has_run=1
    if aborted || { stops_run && ! performer goes_on_after_failure; }; then break; fi
  done
  # The closing line counts an action beside its handlers.
  [ "$_step_action" = steps ] || _step_tally=$((${_step_tally:-0} + ${#_tally} - _tallied))
}

# Takes the handler of the ledger's entry, if it is the first that is to run here.
choose_handler() {
  [ -z "$_next_function" ] || return 0
  case $_moment:$_step_id in flush:* | *:) ;; *) case $_entry_from. in "$_step_id".*) ;; *) return 0 ;; esac ;; esac
  eval "set -- $_offered"
  while [ "$#" -gt 0 ] && [ "$1" != "$_entry_handler" ]; do shift 2; done
  _next_name=${1-} _next_function=${2-}
}

# answer NAME FUNCTION runs a handler for all the notifications that it has so far.
answer() {
  local _ids_login='' _ids_root='' _is_sure='' _in_doubt="$_in_doubt"
  each_in_ledger due gather_answered "$1"
  [ -n "$_is_sure" ] || _in_doubt=1
  run_handler "$2"
  # A `retry` around this place must find them due again.
  [ -z "$_end_faults" ] || ! performer recovers_from_failure || return 0
  for _r in $_ids_login; do write_ledger 'done' login "$_r"; done
  for _r in $_ids_root; do write_ledger 'done' root "$_r"; done
  [ "$_end_status" != failed ] || return 0
  clear_on_host login "$_ids_login" && clear_on_host root "$_ids_root" || add_fault
}

gather_answered() {
  [ "$_entry_handler" = "$1" ] || return 0
  case $_entry_account in root) _ids_root="$_ids_root $_entry_id" ;; *) _ids_login="$_ids_login $_entry_id" ;; esac
  [ "$_entry_doubt" != sure ] || _is_sure=1
}

# run_handler FUNCTION
run_handler() {
  local _in_role=handler
  run_step "$1"
}
