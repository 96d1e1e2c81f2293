# shellcheck shell=sh
# The process that looks for one probe. It has that probe's settings as variables: see probes.sh.

# look_out ready|broken SETTINGS ends once the command has. It fails if the command is broken, or if it cannot look.
look_out() {
  local _in_a_row=0 _matches=0 _bytes_read=0 _stopped_by="$_in_watch" _in_watch="$_in_watch $_watch.over" _verdict=''
  eval "$2"
  pause "$_probe_delay"
  while [ -z "$_verdict" ] && ! aborted && is_run_alive; do
    look_once
    [ -n "$_verdict" ] || pause "$_probe_interval"
  done
  [ -n "$_verdict" ] || look_last "$1"
  end_as ok
  case $1:$_verdict in
    *:) ;;
    ready:found) raise_halt "$_watch.ready $_waiter" ;;
    *)
      [ "$_verdict" != found ] || fail "the command is broken: scc found $_probe_sought"
      end_failed
      halt_command
      ;;
  esac
}

# Sets `_verdict` to found or fault, or leaves it empty.
look_once() {
  local _is_there=''
  if ! "$_probe_look"; then
    aborted || _verdict=fault
    return 0
  fi
  if [ -n "$_is_there" ]; then _in_a_row=$((_in_a_row + 1)); else _in_a_row=0; fi
  [ "$_in_a_row" -lt "$_probe_times" ] || _verdict=found
}

# What the command printed since the last look must not pass for lack of time, and one that ended well may be ready.
look_last() {
  local _in_watch="$_stopped_by"
  if [ "$1" = ready ]; then
    [ ! -e "$_tmp/$_watch.succeeded" ] || look_once
  elif [ "$_probe_look$_probe_searched" = look_in_file ]; then
    _in_watch=''
    look_once
  fi
}

halt_command() {
  local _in_watch="$_watch.over"
  until aborted || ! is_run_alive; do
    raise_halt "halt.$_watch $_runner"
    pause 1000
  done
}

look_on_host() {
  local _values='' _name='' _heard='' _cwd=''
  for _name in port hosts url headers has_body body seconds; do
    eval "quote \"\$_probe_$_name\""
    _values="$_values$_name=$_r; "
  done
  ask_host '' _code_probe "$_values" || return
  [ "$_heard" != "yes$_nl" ] || _is_there=1
}

# Only the whole lines that are new since the last look are searched.
# needs: wc tail tr
look_in_file() {
  local _file="${_probe_searched:-$_tmp/$_watch.output}" _size=0
  if [ -e "$_file" ]; then
    [ -r "$_file" ] && [ ! -d "$_file" ] || fail "cannot read $_file" || return
    _size=$(($(wc -c <"$_file")))
  fi
  [ "$_size" -ge "$_bytes_read" ] || _matches=0 _bytes_read=0
  if [ "$_size" -gt "$_bytes_read" ]; then
    # The dot keeps the last newline.
    _r=$(tail -c +$((_bytes_read + 1)) "$_file" | tr '\0' ' '; echo .)
    run_awk "$_awk_unicode$_awk_matcher$_awk_substitution$_awk_line_matches" "$_r" "$_probe_pattern" || return
    _matches=$((_matches + ${_r% *})) _bytes_read=$((_bytes_read + ${_r#* }))
  fi
  [ "$_matches" -lt "$_probe_count" ] || _is_there=1
}
