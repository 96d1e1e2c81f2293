# shellcheck shell=sh
# Tells how each run of a step goes. `_tally` has a letter for each step that ended: see closing_line.
_tally=''

# reporting COMMAND...: the command is one run of the current step, on one host and for one item.
reporting() {
  local _step_parent="$_step_key" _step_key="$_step_id$_in_trail" _step_role="$_in_role" _step_scope="$_in_scope"
  local _step_margin="$_in_margin" _step_host='' _step_delegate='' _step_json='' _step_tag=''
  local _step_title='' _step_began='' _step_has_started='' _step_changes='' _step_counts_for=''
  local _in_role=step _in_margin="$_in_margin  " _step_tally="${#_tally}"
  if [ -n "$_host" ] || { [ -n "$_step_is_remote" ] && [ -z "$_step_hosts" ] && [ -n "$_has_server" ]; }; then
    host_name "${_host:-0}"
    _step_host=$_r
  fi
  if [ -n "$_in_delegate" ] && [ -n "$_step_is_remote" ] && [ -z "$_step_hosts$_step_enter" ]; then
    _step_delegate=$_in_delegate _step_counts_for=$_acts_on
  fi
  [ -z "$_in_prefix" ] || { first_line "$_in_prefix"; _step_tag="[$_r] "; }
  [ -z "$_wants_events" ] || describe_step
  title_step
  clock
  _step_began=$_r
  "$@"
}

title_step() {
  _step_title=''
  [ "$_in_prefix" = "$_step_label" ] || _step_title=$_step_tag
  [ "$_step_role" = step ] || _step_title="$_step_title$_step_role: "
  _step_title=$_step_title$_step_label
  case $_in_prefix in *"$_in_item"*) ;; *) first_line "$_in_item"; _step_title="$_step_title for $_r" ;; esac
  if [ -n "$_step_delegate" ]; then
    _step_title="$_step_title on $_step_delegate"
  else
    case $_in_prefix in *"$_step_host"*) ;; *) _step_title="$_step_title on $_step_host" ;; esac
  fi
  first_line "$_step_title"
  _step_title=$_r
}

# say_step COLOUR MARK [NOTE]
say_step() { say 1 "$1" "$_step_margin" "$2" " $_step_title${3:+  $3}"; }

# step_started [DETAIL]. Only the first call counts, however many attempts there are.
step_started() {
  [ -z "$_step_has_started" ] || return 0
  _step_has_started=1 _echo_until=0
  [ -z "$_wants_events" ] || started_event "${1-}"
  # One host's or item's share of a step stands under the heading of the whole, and its lines carry a prefix.
  [ -z "$_in_prefix" ] || [ "${_step_parent%%[@[~]*}" != "$_step_id" ] ||
    { [ -n "$_wants_detail" ] && ! is_check; } || return 0
  if [ "$_step_action" = remote_sudo ] && performer describes_actions; then
    say_step 36 ▸ 'with sudo'
  else
    say_step 36 ▸
  fi
  [ -n "${1-}" ] && [ -n "$_wants_detail" ] || return 0
  indented "$1" "$_step_margin    "
  [ -z "$_log_files" ] || write_log "$_step_margin    $_r$_nl"
  [ "$_format" = text ] || return 0
  if [ "$_level" = 0 ] || { [ "$_level" = 1 ] && performer describes_actions; }; then
    show_line 2 "$_step_margin    " "$_r" ''
  fi
}

# step_retried ATTEMPT ATTEMPTS DELAY
step_retried() {
  local _when=''
  [ -z "$_wants_events" ] || retry_event "$@"
  [ "$3" = 0 ] || { format_duration "$3"; _when=" in $_r"; }
  first_line "$_fault_message"
  say_step 33 ↻ "attempt $1 of $2 failed, trying again$_when: $_r"
}

# step_finished [allowed]
step_finished() {
  local _took='' _cause='' _letter=''
  clock
  _took=$((_r - _step_began))
  [ -z "$_wants_events" ] || finished_event "$_took" "${1-}"
  if first_fault && [ "$_fault_key" = "$_step_key" ]; then
    first_line "$_fault_message"
    _cause=": $_r"
  fi
  format_duration "$_took"
  case $_end_status:${1-} in
    skipped:*) _letter=s; say_step 2 - "skipped${_end_reason:+: $_end_reason}" ;;
    failed:allowed) _letter=a; say_step 33 ! "$_r, failed but allowed$_cause" ;;
    failed:*) _letter=f; say_step 31 ✗ "$_r, failed$_cause" ;;
    *)
      [ "$_end_status" != planned ] || _letter=p
      [ -z "$_end_changed" ] || _letter=c
      performer describes_actions || say_done "$_r"
      ;;
  esac
  # A step that has parts is counted through them.
  [ "${#_tally}" != "$_step_tally" ] && [ -z "$_cause" ] || _tally=$_tally${_letter:-o}
  [ -z "$_step_changes" ] || count_change "${_step_counts_for:-${_host:-${_step_is_remote:+0}}}"
  save_record
}

# say_done DURATION
say_done() {
  if [ "$_end_status" = planned ] && [ "${#_tally}" = "$_step_tally" ]; then
    say_step 36 ○ 'not run'
  else
    say_step 32 ✓ "$1${_end_changed:+, $_changed_word}"
  fi
}
