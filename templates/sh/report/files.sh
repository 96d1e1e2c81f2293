# shellcheck shell=sh
# --log-file and --report.

# After a file that cannot be opened the others still are, so that they tell of the refusal and not of an earlier run.
open_files() {
  local _file='' _unopened=''
  eval "set -- $_wanted_logs"
  for _file; do open_log "$_file" || _unopened=${_unopened:-log file $_file}; done
  eval "set -- $_wanted_reports"
  for _file; do open_report "$_file" || _unopened=${_unopened:-report $_file}; done
  for _file; do warn_if_page "$_file"; done
  [ -z "$_unopened" ] || fail "cannot write the $_unopened" 'name a file that you can write'
}

warn_if_page() {
  case $1 in *.[hH][tT][mM] | *.[hH][tT][mM][lL])
    log warn "a shell bundle writes no page, so $1 will hold JSON; make the page with: scc report $1 -o page.html"
    ;;
  esac
}

open_log() {
  make_folder_of "$1" && (umask 077 && : >>"$1") 2>/dev/null || return
  resolve_path "$_start_folder" "$1"
  [ ! -f "$_r" ] || chmod 600 "$_r"
  append _log_files "$_r"
}

# It is emptied at once, so that a run that is killed cannot leave an earlier run's success behind.
open_report() {
  make_folder_of "$1" && (: >"$1") 2>/dev/null || return
  append _reports "$1"
  _wants_events=1
}

make_folder_of() {
  case $1 in ?*/*) [ -d "${1%/*}" ] || mkdir -p -- "${1%/*}" 2>/dev/null ;; esac
}

# find_old_reports ARGUMENT... sets `_wanted_reports` for a run that is refused before its command line is understood.
# That may be what is wrong, so a file that holds anything but a report is left alone.
find_old_reports() {
  local _word='' _previous='' _file=''
  _wanted_reports=''
  for _word; do
    case $_word in
      --) break ;;
      --report=*) _file=${_word#*=} ;;
      -*) _file='' ;;
      *) if [ "$_previous" = --report ]; then _file=$_word; else _file=''; fi ;;
    esac
    [ -z "$_file" ] || ! is_replaceable "$_file" || append _wanted_reports "$_file"
    _previous=$_word
  done
}

is_replaceable() {
  [ -e "$1" ] || return 0
  [ -f "$1" ] || return
  [ -s "$1" ] || return 0
  { read -r _r && IFS= read -r _r; } 2>/dev/null <"$1" || return
  case $_r in '  "version": 1,' | '<testsuites '*) ;; *) false ;; esac
}

# Without its programs or its folder the script cannot write a report, but it can empty one.
empty_old_reports() {
  local _file=''
  find_old_reports "$@"
  eval "set -- $_wanted_reports"
  for _file; do [ ! -e "$_file" ] || true >"$_file"; done
}

write_reports() {
  local _file='' _kind=''
  eval "set -- $_reports"
  for _file; do
    case $_file in *.[xX][mM][lL]) _kind=xml ;; *) _kind=json ;; esac
    json_string "$_scenario"
    { printf '%s\n' "$_r"; print_product; print_kept_events; } | awk -v KIND="$_kind" "$_awk_report" >"$_file" || _output_lost=1
  done
}

# One line, which is empty without a product. A version has no character that JSON would escape.
print_product() {
  [ -n "$_product_name" ] || { echo; return; }
  json_string "$_product_name"
  printf '{ "name": %s, "version": "%s" }\n' "$_r" "$_product_version"
}

# Where some found no room, the report has only how the run ended.
print_kept_events() {
  if [ -z "$_events_lost" ]; then cat "$_tmp/events"; else printf %s "$_last_event"; fi
}
