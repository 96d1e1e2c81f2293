# shellcheck shell=sh
# Files cross as lines of base64, and a transfer that moves none for too long fails.

read_stall_limit() {
  _stall_limit=60000
  [ -z "${SCC_STALL_TIMEOUT-}" ] || { to_duration "s$SCC_STALL_TIMEOUT" SCC_STALL_TIMEOUT && _stall_limit=$_r; }
}

# The base64 of macOS breaks no lines, and a reader of lines would then see no progress until all had come.
as_base64_lines() {
  case $(printf %060d 0 | base64) in
    *[[:space:]]*) base64 ;;
    *) base64 | fold -w 76 ;;
  esac
}

metered() {
  METER=$_shell.meter awk '
    function note(count) { print count >ENVIRON["METER"]; close(ENVIRON["METER"]) }
    { print }
    NR % 400 == 0 { note(NR) }
    END { note("end") }'
}

# watch_progress COMMAND... calls it after a stall, and sets `_timer`.
watch_progress() {
  (
    _seen='' _still=0
    while [ "$_still" -lt "$_stall_limit" ]; do
      sleep 1 3>&- 5>&- 6>&-
      _still=$((_still + 1000))
      read -r _r <"$_shell.meter" || continue
      [ "$_r" != end ] || exit
      [ "$_r" = "$_seen" ] || _seen=$_r _still=0
    done
    "$@"
  ) </dev/null >/dev/null 2>&1 7>&- &
  _timer=$!
}

# Sends what `_producer` prints to the job at hand.
feed_job() {
  true >"$_shell.meter"
  (
    trap '' INT TERM
    "$_producer" | metered
    printf '\n%s\n\n' "$_edge"
  ) </dev/null >"$_shell.in" 2>/dev/null 5>&- 6>&- 7>&- &
  _feeder=$!
  watch_progress tell_reader stalled
}

note_stall() {
  [ "$_message" = stalled ] || return 0
  _has_stalled=1 _message=handled
  return 1
}
