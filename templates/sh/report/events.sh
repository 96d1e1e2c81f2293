# shellcheck shell=sh
# The run as JSON events, one a line, for --format json and for reports.
_wants_events='' _reports='' _events_lost='' _last_event='' _reversal_json=''

# The json_ functions add a field to `_event`, and leave out one that is empty.
json_text() {
  [ -n "$2" ] || return 0
  mask "$2"
  json_string "$_r"
  _event="$_event,\"$1\":$_r"
}

# json_texts NAME TEXT... adds a list, even an empty one.
json_texts() {
  local _field="$1" _items=''
  shift
  for _r; do
    mask "$_r"
    json_string "$_r"
    _items=$_items,$_r
  done
  json_raw "$_field" "[${_items#,}]"
}

json_raw() { [ -z "$2" ] || _event="$_event,\"$1\":$2"; }

# send_event TYPE [ONLY_FOR_REPORTS]
send_event() {
  timestamp
  set -- "{\"version\":1,\"type\":\"$1\",\"time\":\"$_r\"$_event}$_nl" "${2-}"
  [ -z "$_reports" ] || keep_event "$1"
  [ "$_format" = json ] && [ -z "$2" ] || return 0
  # Branches share the pipe, and only a short write is sure to arrive whole.
  if [ "$_branch" = 0 ] || [ "${#1}" -le 4096 ]; then write_out "$1"; else write_alone "$1"; fi
}

keep_event() {
  _last_event=$1
  printf %s "$1" 2>/dev/null >>"$_tmp/events" || set_shared _events_lost 1
}

write_alone() {
  until claim_file "$_tmp/writing" || { [ ! -e "$_tmp/writing" ] && ! has_room; }; do :; done
  write_out "$1"
  rm -f "$_tmp/writing"
}

describe_step() {
  local _event=''
  json_text key "$_step_key"
  json_text id "$_step_id"
  json_text parent "$_step_parent"
  json_text label "$_step_label"
  json_text name "$_step_name"
  json_text action "$_step_action"
  json_text role "$_step_role"
  json_text source "$_step_source"
  json_text host "$_step_host"
  json_text item "$_in_item"
  json_text prefix "$_in_prefix"
  json_text delegate "$_step_delegate"
  _step_json="{${_event#,}}"
}

# The fault that was read last.
fault_json() {
  local _event=''
  json_text message "$_fault_message"
  json_text help "$_fault_help"
  json_raw step "$_fault_json"
  _r="{${_event#,}}"
}

started_event() {
  local _event=",\"step\":$_step_json"
  json_text detail "$1"
  json_raw interactive "${_job_interactive:+true}"
  send_event step_started
}

output_event() {
  local _r='' _event=",\"step\":$_step_json,\"stream\":\"$1\""
  json_string "$2"
  replace_all "$_r" "$_nul" '\u0000'
  json_raw text "$_r"
  send_event output
}

retry_event() {
  local _event=",\"step\":$_step_json,\"attempt\":$1,\"attempts\":$2,\"delay_ms\":$3"
  fault_json
  json_raw error "$_r"
  send_event retry
}

finished_event() {
  local _event=",\"step\":$_step_json,\"status\":\"$_end_status\",\"duration_ms\":$1"
  json_raw exit_code "$_end_code"
  json_raw changed "${_end_changed:-false}"
  json_text reason "$_end_reason"
  ! first_fault || { fault_json; json_raw error "$_r"; }
  json_raw allowed "${2:+true}"
  eval "json_texts changes $_step_changes"
  send_event step_finished
}

# log_event LEVEL MESSAGE DIFF ONLY_FOR_REPORTS
log_event() {
  local _event=",\"level\":\"$1\""
  json_text message "$2"
  json_text diff "$3"
  json_raw step "$_step_json"
  json_raw reversal "$_reversal_json"
  send_event log "$4"
}

# report_transfer PATH BYTES [TOTAL]
report_transfer() {
  [ -n "$_wants_events" ] || return 0
  local _event=",\"step\":$_step_json"
  json_text path "$1"
  json_raw bytes "$2"
  json_raw total "${3-}"
  send_event transfer
}

run_started_event() {
  local _event=''
  json_text scenario "$_scenario"
  json_text entry "$_entry_name"
  if performer describes_actions; then json_raw dry_run true; else json_raw dry_run false; fi
  ! is_check || json_raw check true
  if [ -n "$_has_result" ]; then json_raw returns true; else json_raw returns false; fi
  if [ -n "$_visit" ]; then _r='[]'; else from_outline "$_awk_step_plan" "$_entry_point"; fi
  mask "$_r"
  json_raw plan "$_r"
  send_event run_started
}

# run_finished_event STATUS CODE DURATION
run_finished_event() {
  local _event=",\"status\":\"$1\",\"exit_code\":$2,\"duration_ms\":$3,\"changed\":$_change_count" _list='' _each=''
  local _gathered='' _newly_gathered=''
  eval "set -- $_end_faults"
  for _each; do
    read_fault "$_each"
    fault_json
    gather_text ",$_r"
  done
  _list=$_gathered$_newly_gathered
  json_raw errors "[${_list#,}]"
  _gathered='' _newly_gathered=''
  eval "set -- $_host_rows"
  while [ "$#" -gt 0 ]; do
    json_string "$1"
    gather_text ",{\"name\":$_r,\"status\":\"$2\",\"changed\":$3}"
    shift 3
  done
  _list=$_gathered$_newly_gathered
  json_raw hosts "[${_list#,}]"
  json_raw cleanup "${_has_cleaned_up:+\"${_cleanup_stopped:+un}finished\"}"
  json_raw preflight "$_preflight_json"
  [ -z "$_end_value" ] || { mask_value "$_end_value"; value_json "$_r"; json_raw value "$_r"; }
  send_event run_finished
}

mask_value() {
  local _masked="${1%"${1#?}"}" _part=''
  case $1 in
    [lt]*) eval "set -- ${1#?}" ;;
    *) _r=$1; ! has_secret "${1#?}" || { mask "${1#?}"; _r=s$_r; }; return 0 ;;
  esac
  while [ "$#" -gt 0 ]; do
    case $_masked in t*) mask "$1"; append _masked "$_r"; shift ;; esac
    mask_value "$1"
    append _masked "$_r"
    shift
  done
  _r=$_masked
}
