# shellcheck shell=sh
# What a step writes: kept, masked, prefixed and shown.
_open_line='' _output_lost='' _on_shown=''

# output STREAM TEXT takes whole lines, or last of all a line that has no end.
output() {
  case $_step_keeps in *"$1"*) keep_text "$1" "$2" ;; esac
  case $_step_hides in *"$1"*) return 0 ;; esac
  if [ -n "$_long_secrets" ]; then
    eval "set -- \"\$1\" \"\$_held_$1\$2\"; _held_$1=''"
    if may_become_secret "$2"; then
      eval "_held_$1=\$2"
      return 0
    fi
  fi
  show_output "$1" "$2"
}

keep_output() {
  case $_step_keeps in *stdout*) keep_text stdout "$1" ;; esac
}

# Gathered in pieces that are joined once, since adding to a long text copies all of it.
keep_text() {
  _kept_lines=$((_kept_lines + 1))
  if [ "$1" = stdout ]; then
    _new_stdout=$_new_stdout$2
    [ "${#_new_stdout}" -gt 2000 ] || return 0
  else
    _new_stderr=$_new_stderr$2
    [ "${#_new_stderr}" -gt 2000 ] || return 0
  fi
  _kept_size=$((_kept_size + ${#_new_stdout} + ${#_new_stderr}))
  if [ "$_kept_size" -gt 67108864 ]; then
    overflow "its $1 is larger than the 64 MiB that a step can capture"
  elif [ "$_kept_lines" -gt 250000 ]; then
    # A shell reads a line at a time, and would take many minutes to reach the other limit with short ones.
    overflow "its $1 is larger than the 250,000 lines that a step of a shell bundle can capture"
  else
    _kept_pieces=$((_kept_pieces + 1))
    eval "_stdout_piece_$_kept_pieces=\$_new_stdout _stderr_piece_$_kept_pieces=\$_new_stderr"
  fi
  _new_stdout='' _new_stderr=''
}

overflow() {
  [ -z "$_overflow" ] || return 0
  _overflow=$1
  [ -z "$_on_abort" ] || "$_on_abort"
}

# join_pieces STREAM gives all that was kept of it, or nothing after an overflow.
join_pieces() {
  local _pieces='' _names='' _number=0
  while [ "$((_number += 1))" -le "$_kept_pieces" ]; do
    _pieces="$_pieces\$_$1_piece_$_number" _names="$_names _$1_piece_$_number"
  done
  _r=''
  [ -n "$_overflow" ] || eval "_r=$_pieces\$_new_$1"
  [ -z "$_names" ] || eval "unset $_names"
}

show_output() {
  local _r="$2"
  ! has_secret "$2" || mask "$2"
  case ${_secrets:+$_r} in *"$_escape"*) mask_across_colours "$_r" ;; esac
  if [ "$1" = stderr ]; then
    _stderr_tail=$_stderr_tail$_r
    [ "${#_stderr_tail}" -le 8192 ] || shorten_tail
  fi
  [ -z "$_on_shown" ] || "$_on_shown" "$_r"
  [ -z "$_wants_events" ] || output_event "$1" "$_r"
  [ -z "$_in_prefix" ] || prefix_lines "$_r"
  [ -z "$_log_files" ] || write_log "$_r"
  [ "$_format" = text ] || return 0
  if [ "$1" = stdout ] && [ -z "$_has_result" ]; then
    write_out "$_r"
    [ -n "$_shares_screen" ] || return 0
  else
    write_text "$_r" >&2
  fi
  case $_r in *"$_nl") _open_line='' ;; *) _open_line=1 ;; esac
}

shorten_tail() {
  local _r=''
  case $_stderr_tail in *"$_nl"?*) ;; *) _stderr_tail=''; return ;; esac
  run_awk 'function main() { give(substr(A[1], length(A[1]) - 4095)) }' "$_stderr_tail"
  _stderr_tail=$_r
}

prefix_lines() {
  case $1 in *"$_nl") set -- "${1%?}" ;; esac
  replace_all "$1" "$_nl" "$_nl$_step_tag"
  _r=$_step_tag$_r$_nl
}

write_text() {
  case $1 in
    *"$_nul"*)
      local _r=''
      replace_all "$1" \\ \\\\
      replace_all "$_r" "$_nul" '\0000'
      printf %b "$_r"
      ;;
    *) printf %s "$1" ;;
  esac
}

write_out() {
  write_text "$1" 2>/dev/null && return
  if [ -f /dev/stdout ] || [ -c /dev/stdout ]; then set_shared _output_lost 1; else reader_left; fi
}

show_held_output() {
  [ -z "$_held_stdout" ] || show_output stdout "$_held_stdout"
  [ -z "$_held_stderr" ] || show_output stderr "$_held_stderr"
  _held_stdout='' _held_stderr=''
}

end_output() {
  local _r=''
  show_held_output
  [ -n "$_step_keeps" ] || return 0
  join_pieces stdout
  without_last_newlines "$_r"
  _kept_stdout=$_r
  join_pieces stderr
  without_last_newlines "$_r"
  _kept_stderr=$_r
}
