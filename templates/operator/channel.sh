# Joins a program that reaches a shell, such as ssh, to the FIFOs STEM.in and STEM.out. It runs in a session of its own.
# Arguments: the stem of its files, the mark of messages, the run's process id and folder, whether the program may be
# killed afterwards, and the program. Local steps inherit this environment, so every name here starts with `_`.
_stem=$1
_mark=$2
_run_pid=$3
_run_folder=$4
_may_kill=$5
shift 5

# Keeps the FIFOs open between steps, and lets go on TERM or when the run has died. While STEM.beats exists, it sends an
# empty line every 12 seconds, which tells a lock that the run is alive.
_hold_fifos() {
  _seconds=0 _is_closed=''
  trap '_is_closed=yes; kill $!' TERM
  while [ -z "$_is_closed" ] && kill -0 "$_run_pid"; do
    sleep 1 3>&- 4>&- &
    wait $!
    _seconds=$((_seconds + 1))
    if [ $((_seconds % 12)) = 0 ] && [ -e "$_stem.beats" ]; then
      echo >&4
    fi
  done
  exec 3>&- 4>&-
  # A run that was killed could not remove its folder.
  [ -n "$_is_closed" ] || rm -rf "$_run_folder"
  if [ -n "$_may_kill" ]; then
    sleep 0.5
    kill -TERM -$$
  fi
}

exec 3<>"$_stem.out" 4<>"$_stem.in"
_hold_fifos &
echo $! >"$_stem.holder"
exec <"$_stem.in" >"$_stem.out" 3>&- 4>&-
("$@") 2>"$_stem.said"
_status=$?
true >"$_stem.closed" 3>"$_stem.ended"
# ssh makes the FIFOs non-blocking, and may die without undoing that. The message would be lost if the FIFO were full.
# Each is first opened both ways, so that opening it one way does not wait.
# shellcheck disable=SC2094
exec 3<>"$_stem.in" 4<>"$_stem.out" <"$_stem.in" >"$_stem.out" 3>&- 4>&-
# Twice, since BusyBox's sed reads a line ahead.
printf '%sclosed %s\n' "$_mark" "$_status" "$_mark" "$_status"
# What the run still sends must not block it.
exec cat >/dev/null
