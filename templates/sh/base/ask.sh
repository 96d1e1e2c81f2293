# shellcheck shell=sh
# Questions on the terminal, one at a time.

# ask PROMPT [hidden]
ask() {
  local _answer='' _settings='' _is_answered=''
  until (set -C; : >"$_tmp/asking") 2>/dev/null; do
    pause 100
    ! aborted || return
  done
  if [ -z "${2-}" ] || { _settings=$(stty -g </dev/tty) && stty -echo </dev/tty; }; then
    printf %s "$1" >&2
    _answer=$(read_answer) && _is_answered=1
  fi
  [ -z "$_settings" ] || stty "$_settings" </dev/tty
  [ -z "$_settings" ] && [ -n "$_is_answered" ] || echo >&2
  rm -f "$_tmp/asking"
  _r=$_answer
  [ -n "$_is_answered" ] || { ! aborted && fail 'the question was not answered'; }
}

# bash goes back to a `read` after a trap, and a branch ignores Ctrl-C, so a stop must end the reader itself.
read_answer() {
  (IFS='' read -r _answer </dev/tty && printf %s "$_answer") &
  local _reader="$!"
  trap 'kill "$_reader"; exit 1' INT TERM HUP
  (
    while kill -0 "$_reader"; do
      ! aborted || kill "$_reader"
      sleep 1
    done
  ) >/dev/null 2>&1 &
  wait "$_reader" 2>/dev/null
}
