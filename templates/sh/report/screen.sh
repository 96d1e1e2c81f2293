# shellcheck shell=sh
# All that the run has to say, on stderr and in the log file. Levels: 0 debug, 1 info, 2 warn, 3 error.
_level=1 _format=text _log_files='' _has_colour='' _shares_screen=''

# Masks text from a host or a value, and keeps it from steering the terminal.
printable() {
  mask "$1"
  case $_r in *["$_controls"]*)
    run_awk 'function main(  text) {
      text = replaced(A[1], "\r\n", "\n")
      gsub(/[\001-\010\013-\037\177]/, "\357\277\275", text)
      give(text)
    }' "$_r"
    ;;
  esac
}

first_line() {
  printable "$1"
  trim_blanks "$_r"
  _r=${_r%%"$_nl"*}
}

# indented TEXT MARGIN: the first line gets no margin.
indented() {
  printable "$1"
  without_last_newlines "$_r"
  replace_all "$_r" "$_nl" "$_nl$2"
}

# say LEVEL COLOUR MARGIN PAINTED [REST]
say() {
  [ -z "$_log_files" ] || [ "$1" -lt $((_level > 0)) ] || { timestamp; write_log "$_r $3$4${5-}$_nl"; }
  [ "$1" -ge "$_level" ] && [ "$_format" = text ] || return 0
  show_line "$2" "$3" "$4" "${5-}"
}

# show_line COLOUR MARGIN PAINTED REST
show_line() {
  [ -z "$_has_colour" ] || set -- '' "$2" "${_escape}[$1m$3${_escape}[0m" "$4"
  printf '%s\n' "${_open_line:+$_nl}$2$3$4" >&2
  _open_line=''
}

write_log() {
  local _text="$1" _file=''
  eval "set -- $_log_files"
  for _file; do
    { write_text "$_text" >>"$_file"; } 2>/dev/null || set_shared _output_lost 1
  done
}

# log debug|info|warn MESSAGE [DIFF]
log() {
  local _r='' _rank=1
  case $1 in debug) _rank=0 ;; warn) _rank=2 ;; esac
  if [ "$_rank" -ge "$_level" ]; then
    [ -z "$_wants_events" ] || log_event "$1" "$2" "${3-}" ''
  elif [ "$1" != debug ]; then
    [ -z "$_reports" ] || log_event "$1" "$2" "${3-}" yes
  fi
  printable "${_in_prefix:+[$_in_prefix] }$2"
  case $1 in
    debug) say 0 2 '' "debug: $_r" ;;
    warn) say 2 33 '' warning: " $_r" ;;
    *) say 1 0 '' "$_r" ;;
  esac
  [ -z "${3-}" ] || show_diff "$3"
}
