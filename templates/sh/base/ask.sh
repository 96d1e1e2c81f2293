# shellcheck shell=sh
# Questions on the terminal, one at a time.

# ask PROMPT [hidden]
ask() {
  local _typed='' _settings=''
  until (set -C; : >"$_tmp/asking") 2>/dev/null; do
    pause 100
    ! aborted || return
  done
  if [ -z "${2-}" ] || { _settings=$(stty -g </dev/tty) && stty -echo </dev/tty; }; then
    printf %s "$1" >&2
    read_answer
  fi
  [ -z "$_settings" ] || stty "$_settings" </dev/tty
  [ -z "$_settings" ] && [ -n "$_typed" ] || echo >&2
  rm -f "$_tmp/asking" "$_tmp/answer"
  _r=${_typed#=}
  ! aborted && { [ -n "$_typed" ] || fail 'the question was not answered'; }
}

# bash goes back to a `read` after a trap, so the terminal is read by a process that a stop can end.
# needs: mkfifo
read_answer() {
  mkfifo "$_tmp/answer" || return
  (IFS='' read -r _typed </dev/tty && printf '=%s\n' "$_typed") >"$_tmp/answer" &
  local _reader="$!" _on_abort=end_reading
  aborted || IFS='' read -r _typed <"$_tmp/answer" || end_reading
  ! aborted || end_reading
  wait "$_reader" 2>/dev/null
}

end_reading() { kill -KILL "$_reader" 2>/dev/null; }
