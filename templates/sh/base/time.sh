# shellcheck shell=sh
# Clocks, durations and waiting.

# Milliseconds since some fixed moment.
# needs: date
clock() {
  if [ -r /proc/uptime ] && read -r _r </proc/uptime; then
    _r=${_r%% *}
    _r=$((${_r%.*} * 1000 + (1${_r#*.} - 100) * 10))
  else
    epoch_ms
  fi
}

epoch_ms() {
  _r=$(date +%s.%N)
  case ${_r#*.} in
    '' | *[!0-9]*) _r=${_r%.*}000 ;;
    *) _r=${_r%.*}$((1${_r#*.} / 1000000)); _r=${_r%????}${_r#"${_r%???}"} ;;
  esac
}

# The time in UTC, as in 2030-01-31T12:00:00.000Z. `_epoch` is the time at which `clock` was zero.
timestamp() {
  local _ms=0 _days=0 _era=0 _year=0 _month=0
  clock
  _ms=$((_epoch + _r))
  # Days to a date, in eras of 400 years that start on 1 March. Adding 100 and cutting off the 1 pads with zeros.
  _days=$((_ms / 86400000 + 719468))
  _era=$((_days / 146097)) _days=$((_days % 146097))
  _year=$(((_days - _days / 1460 + _days / 36524 - _days / 146096) / 365))
  _days=$((_days - 365 * _year - _year / 4 + _year / 100))
  _month=$(((5 * _days + 2) / 153))
  set -- $((100 + (_month + 2) % 12 + 1)) $((101 + _days - (153 * _month + 2) / 5)) \
    $((100 + _ms / 3600000 % 24)) $((100 + _ms / 60000 % 60)) $((100 + _ms / 1000 % 60)) $((1000 + _ms % 1000))
  _r=$((_year + _era * 400 + (_month > 9)))-${1#1}-${2#1}T${3#1}:${4#1}:${5#1}.${6#1}Z
}

format_duration() {
  if [ "$1" -lt 1000 ]; then
    _r=${1}ms
  elif [ "$1" -lt 59950 ]; then
    _r=$((($1 + 50) / 1000)).$((($1 + 50) / 100 % 10))s
  else
    set -- $((($1 + 500) / 1000)) m s
    [ "$1" -lt 3600 ] || set -- $(($1 / 60)) h m
    _r=$((100 + $1 % 60))
    _r=$(($1 / 60))$2${_r#1}$3
  fi
}

as_seconds() {
  _r=$((1000 + $1 % 1000))
  _r=$(($1 / 1000)).${_r#1}
  while :; do
    case $_r in *.*0 | *.) _r=${_r%?} ;; *) return 0 ;; esac
  done
}

# start_sleep MS leaves the process in $!. It holds none of our descriptors.
# Where `sleep` takes only whole seconds, the time is rounded up.
# needs: sleep
start_sleep() {
  as_seconds "$1"
  case $_r in *.*) sleep 0.0 2>/dev/null || _r=$((${_r%.*} + 1)) ;; esac
  sleep "$_r" >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&- &
}

# pause MS ends early when the current step must stop.
pause() {
  [ "$1" -gt 0 ] || return 0
  start_sleep "$1"
  local _sleeper="$!" _on_abort=end_pause
  ! aborted || end_pause
  until _woken=''; wait "$_sleeper" 2>/dev/null || [ -z "$_woken" ]; do :; done
  return 0
}

end_pause() { kill -KILL "$_sleeper" 2>/dev/null; }

# to_duration VALUE WHAT
to_duration() {
  case $1 in
    n0 | n[1-9] | n[1-9][0-9] | n[1-9][0-9][0-9]) _r=$((${1#n} * 1000)); return 0 ;;
    [sn]*) in_decimal "$1" && run_awk "$_awk_duration" "${_r#?}" || return ;;
    *) _r='' ;;
  esac
  [ -n "$_r" ] || misfit "$2" 'a duration' "$1" 'write seconds, or a text such as "500ms", "2m" or "1h30m"'
}
