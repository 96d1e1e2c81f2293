# shellcheck shell=sh
# --log-file and --report.

# A report is emptied at once, so that a run that is killed cannot leave an earlier run's success behind.
open_files() {
  local _file='' _remedy='name a file that you can write, in a folder that exists'
  eval "set -- $_wanted_logs"
  for _file; do
    (umask 077 && : >>"$_file") 2>/dev/null || fail "cannot write the log file $_file" "$_remedy" || return
    resolve_path "$_start_folder" "$_file"
    [ ! -f "$_r" ] || chmod 600 "$_r"
    append _log_files "$_r"
  done
  eval "set -- $_wanted_reports"
  for _file; do
    (: >"$_file") 2>/dev/null || fail "cannot write the report $_file" "$_remedy" || return
    append _reports "$_file"
    _wants_events=1
  done
}

write_reports() {
  local _file='' _kind=''
  eval "set -- $_reports"
  for _file; do
    case $_file in *.[xX][mM][lL]) _kind=xml ;; *) _kind=json ;; esac
    json_string "$_scenario"
    { echo "$_r"; print_kept_events; } | awk -v KIND="$_kind" "$_awk_report" >"$_file" || _output_lost=1
  done
}

# Where some found no room, the report has only how the run ended.
print_kept_events() {
  if [ -z "$_events_lost" ]; then cat "$_tmp/events"; else printf %s "$_last_event"; fi
}
