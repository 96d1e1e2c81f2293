# shellcheck shell=sh
# What the checks have found, and the table that shows it. `_findings_2` has four words for each finding on host 2:
# its check, its verdict, a message and a help.
_preflight_checks='login sudo programs room requires'

# add_finding CHECK ok|failed|unknown MESSAGE [HELP], for `_job_on`.
add_finding() {
  set -- append_once "_findings_$_job_on" "$1" "$2" "$3" "${4-}"
  "$@"
  note_change "$@"
}

# add_lack CHECK EXCUSE, from `_error`. A lack that has an excuse is no fault.
add_lack() {
  if [ -n "$2" ]; then add_finding "$1" unknown "$_error, but $2"; else add_finding "$1" failed "$_error" "$_help"; fi
}

# report_findings HOST... shows the table, keeps it for the last event, and adds each fault.
report_findings() {
  local _number='' _name='' _verdicts='' _rows='' _width=4 _well=0 _unknowns="$_unknown_of_run" _hosts_json=''
  for _number; do
    host_name "$_number"
    _name=$_r
    judge_host "$_number"
    [ -z "$_wants_events" ] || add_host_json
    # In a large fleet, the hosts where all is well are only counted.
    case $_verdicts in *failed* | *unknown*) ;; *) [ "$#" -le 40 ] || { _well=$((_well + 1)) && continue; } ;; esac
    [ "${#_name}" -le "$_width" ] || _width=${#_name}
    append _rows "$_name" "$_verdicts"
  done
  [ -z "$_rows" ] || eval "show_preflight_rows host \"\$_preflight_checks\" $_rows"
  [ "$_well" = 0 ] || log info "  ok on $_well of $# hosts"
  eval "set -- $_unknowns"
  for _name; do log info "  unknown: $_name"; done
  [ -n "$_wants_events" ] || return 0
  local _event="\"hosts\":[${_hosts_json#,}]"
  json_texts unknown "$@"
  _preflight_json="{$_event}"
}

# judge_host NUMBER leaves the worst verdict of each check in `_verdicts`, with - for one that was not made.
judge_host() {
  local _found='' _check='' _verdict=''
  eval "eval \"set -- \${_findings_$1-}\""
  while [ "$#" -gt 0 ]; do
    _found="$_found $1:$2"
    case $2 in
      unknown) append _unknowns "$_name: $3" ;;
      failed) fail "$_name: $3" "$4" || add_fault ;;
    esac
    [ "$1:$2" != login:failed ] || _refusal_code=3
    shift 4
  done
  _verdicts=''
  for _check in $_preflight_checks; do
    for _verdict in failed unknown ok -; do ! is_among "$_check:$_verdict" "$_found" || break; done
    _verdicts="$_verdicts $_verdict"
  done
}

add_host_json() {
  local _check='' _event=''
  json_string "$_name"
  _event="\"name\":$_r"
  # shellcheck disable=SC2086
  set -- $_verdicts
  for _check in $_preflight_checks; do
    [ "$1" = - ] || json_raw "$_check" "\"$1\""
    shift
  done
  _hosts_json="$_hosts_json,{$_event}"
}

# show_preflight_rows [NAME CELLS]...
show_preflight_rows() {
  local _line='' _cell='' _column=0
  while [ "$#" -gt 0 ]; do
    _line="  $1" _column=$((_width + 4))
    for _cell in $2; do
      while [ "${#_line}" -lt "$_column" ]; do _line="$_line "; done
      _line=$_line$_cell _column=$((_column + 10))
    done
    log info "$_line"
    shift 2
  done
}
