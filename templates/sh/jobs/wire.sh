# shellcheck shell=sh
# Passes a shell's output to `_sink` until a message comes, which it leaves in `_message`. A message may arrive in the
# middle of a line of stdout, even of another message, so `_stdout_part` and `_stderr_part` hold the lines that are
# not whole yet. A sink that finds a message of its own in a line sets `_is_message`.
next_message() {
  local _line='' _is_message=''
  while :; do
    _woken='' _line=''
    if ! IFS= read -r _line; then
      [ -n "$_woken" ] || { _message='closed 255' && return; }
      _stdout_part=$_stdout_part$_line
      continue
    fi
    _line=$_stdout_part$_line _stdout_part=''
    case $_line in
      *"$_edge"*) _stdout_part=${_line%"$_edge"*} _message=${_line##*"$_edge"} ;;
      *)
        "$_sink" stdout "$_line$_nl"
        [ -z "$_is_message" ] || return 0
        continue
        ;;
    esac
    case $_message in
      'part '*) _stderr_part=$_stderr_part${_message#part } ;;
      'line '*)
        "$_sink" stderr "$_stderr_part${_message#line }$_nl"
        _stderr_part=''
        ;;
      *) return 0 ;;
    esac
  done <&6
}

# A sink for a job whose output is ours and not the step's.
hear() {
  if [ "$1" = stdout ]; then _heard=$_heard$2; elif [ ${#_complaint} -lt 8192 ]; then _complaint=$_complaint$2; fi
}

# Puts a message of our own among a shell's output. It may have to wait for room, so it does so in the background.
# The FIFO is first opened both ways, so that opening it does not wait, and then for writing alone, so that the wait for
# room ends when the last reader has gone.
# shellcheck disable=SC2094
tell_reader() {
  ({ exec 5>&- 7>&- 6<>"$_shell.out" >"$_shell.out" 6>&- && printf '%s%s\n' "$_edge" "$1"; } &) >/dev/null 2>&1
}

interrupt_reader() { tell_reader interrupted; }

# after_seconds WHOLE FRACTION COMMAND... sets `_timer`. It sleeps a second at a time, so that little outlives it.
after_seconds() {
  (
    _left=$1
    while [ $((_left -= 1)) -ge 0 ]; do sleep 1 5>&- 6>&-; done
    sleep "0.$2" 5>&- 6>&-
    shift 2
    kill -0 $$ && "$@"
  ) </dev/null >/dev/null 2>&1 7>&- &
  _timer=$!
}

cancel_timer() {
  [ -n "$_timer" ] || return 0
  { kill -KILL "$_timer"; wait "$_timer"; } 2>/dev/null
  _timer=''
}
