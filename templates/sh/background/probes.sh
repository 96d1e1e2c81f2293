# shellcheck shell=sh
# A probe is `ready` or `broken`. These functions fill in its values, as settings for the process that will look.

# start_probe INTERVAL_MS
start_probe() {
  _probe=''
  probe_settings sought '' delay 0 interval "$1" times 1 count 1 seconds 15 hosts localhost \
    searched '' port '' url '' headers '' has_body '' body ''
}

# probe_settings NAME TEXT... Each becomes the variable `_probe_NAME`.
probe_settings() {
  while [ "$#" -gt 0 ]; do
    quote "$2"
    _probe="$_probe _probe_$1=$_r"
    shift 2
  done
}

# probe_number delay|interval|answer_within|times|count|port VALUE
probe_number() {
  case $1 in
    delay | interval) to_duration "$2" "$1" && probe_settings "$1" "$_r" ;;
    times | count) to_integer "$2" "$1" 1 && probe_settings "$1" "$_r" ;;
    port) to_integer "$2" port 1 65535 && probe_settings port "$_r" sought "an answer from port $_r" ;;
    answer_within)
      to_duration "$2" "$1" || return
      [ "$_r" -gt 0 ] || fail "$1 must be more than zero" || return
      probe_settings seconds $(((_r + 999) / 1000))
      ;;
  esac
}

# probe_hosts VALUE, a name or a list of them.
probe_hosts() {
  case $1 in l*) list_join "$1" ' ' ;; *) _r=$1 ;; esac
  as_text host && probe_settings hosts "$_r"
}

# probe_url URL [HEADER...]
probe_url() {
  local _lines='' _header=''
  probe_settings url "$1" sought 'an answer from the URL'
  shift
  for _header; do
    case $_header in *["$_nl$_cr"]*) fail 'a header has several lines' || return ;; esac
    _lines=${_lines:+$_lines$_nl}$_header
  done
  probe_settings headers "$_lines"
}

probe_body() { probe_settings has_body yes body "$1"; }

# probe_lines SOURCE PATTERN [FILE]. Without a file, the command's own output is copied to one.
probe_lines() {
  local _file=''
  [ "$#" = 2 ] || { resolve_path "$_start_folder" "$3" && _file=$_r; }
  probe_settings look look_in_file pattern "$2" searched "$_file" sought "$1 in ${_file:-the output}"
}

probe_on_host() { probe_settings look look_on_host; }
