# shellcheck shell=sh
# The end of the run: its errors, the table of hosts and the closing line.

# The same fault on many hosts is told once.
show_errors() {
  local _each='' _other='' _told='' _group='' _places=''
  eval "set -- $_end_faults"
  for _each; do
    read_fault "$_each"
    _group="$_mark$_fault_id $_fault_delegate $_fault_message$_mark" _places=''
    case $_told in *"$_group"*) continue ;; esac
    # An inventory may have thousands of faults. They all differ, and each would be searched for among all before it.
    [ -z "$_fault_id" ] && [ "${#_told}" -gt 4000 ] || _told=$_told$_group
    # Only a step's fault is shown with its hosts.
    [ -n "$_fault_id" ] || { show_error ''; continue; }
    for _other; do
      read_fault "$_other"
      [ "$_mark$_fault_id $_fault_delegate $_fault_message$_mark" = "$_group" ] && [ -n "$_fault_host" ] || continue
      case "$_places," in *", $_fault_host,"*) ;; *) _places="$_places, $_fault_host" ;; esac
    done
    read_fault "$_each"
    show_error "${_places#, }"
  done
}

show_error() {
  indented "$_fault_message" '       '
  say 3 31 '' error: " $_r"
  if [ -n "$_fault_id" ]; then
    [ "$_fault_role" = step ] || _fault_role="$_fault_role step"
    printable "$_fault_source, in $_fault_role \"$_fault_label\"${1:+ on ${_fault_delegate:+$_fault_delegate for }$1}"
    say 3 36 '  ' '-->' " $_r"
  fi
  [ -n "$_fault_help" ] || return 0
  indented "$_fault_help" '        '
  say 3 36 '  ' help: " $_r"
}

# Every host that a step selected, whether or not the run got that far.
list_hosts() {
  local _number='' _state='' _count='' _gathered='' _newly_gathered=''
  for _number in $_all_hosts 0; do
    eval "_state=\$_host_status_$_number _r=\$_host_missed_$_number _count=\${_host_changed_$_number:-0}"
    [ "$_state" != 'done' ] || eval "[ -z \"\$_host_out_of_reach_$_number\" ]" || _state=unreachable
    [ "$_state${_r:+ missed}" != 'done missed' ] || _state=unfinished
    [ -z "$_state" ] || { host_name "$_number"; gather "$_r" "$_state" "$_count"; }
  done
  _host_rows=$_gathered$_newly_gathered
}

show_hosts() {
  local _width=0 _rank=1 _colour='' _count=''
  eval "set -- $_host_rows"
  while [ "$#" -gt 0 ]; do
    [ "${#1}" -le "$_width" ] || _width=${#1}
    [ "$2" = 'done' ] || _rank=3
    shift 3
  done
  eval "set -- $_host_rows"
  [ "$#" = 0 ] || say "$_rank" 1 '' Hosts
  while [ "$#" -gt 0 ]; do
    printable "$1"
    while [ "${#_r}" -lt "$_width" ]; do _r="$_r "; done
    case $2 in 'done') _colour=32 ;; unfinished | rolled-back) _colour=33 ;; untouched) _colour=2 ;; *) _colour=31 ;; esac
    _count=", $3 $_changed_word"
    [ "$3" != 0 ] || _count=''
    say "$_rank" "$_colour" "  $_r  " "$2" "$_count"
    shift 3
  done
  [ -z "$_host_rows" ] || say 1 0 '' ''
}

# count_letter LETTER: how often it is in `_tally`, found by splitting that at the letter.
count_letter() {
  local IFS="$1"
  _r=-$_tally-
  # shellcheck disable=SC2086
  set -- $_r
  _r=$(($# - 1))
}

# closing_line STATUS CODE DURATION
closing_line() {
  local _counts='' _way='' _notes=''
  performer closing_note
  _notes=$_r
  for _way in o:ok "c:$_changed_word" p:planned s:skipped 'a:failed but allowed' f:failed; do
    count_letter "${_way%%:*}"
    [ "$_r" = 0 ] || _counts="$_counts, $_r ${_way#*:}"
  done
  [ "$2" = 0 ] || _notes=" (exit code $2)$_notes"
  format_duration "$3"
  _notes=$_r${_counts:+:${_counts#,}}$_notes
  case $1 in
    ok) say 1 32 '' '✓ Done' " in $_notes" ;;
    failed) say 1 31 '' '✗ Failed' " after $_notes" ;;
    *) say 1 31 '' '✗ Interrupted' " after $_notes" ;;
  esac
}

# show_result VALUE: what the entry point returned.
show_result() {
  mask_value "$1"
  case $_r in [lt]*) "$_show_data" "$_r" ;; *) _r=${_r#?} ;; esac
  case $_r in *"$_nl") write_out "$_r" ;; *) write_out "$_r$_nl" ;; esac
}
