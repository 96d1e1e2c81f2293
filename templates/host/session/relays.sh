# Jobs write to pipes, never to the channel, and a relay copies each pipe. There are three ways to do that:
#
#   bytes                 Each stream as it is.
#   bytes, with a word    A terminal has one stream, and so has a login that joins them. stderr crosses it in hex, as
#                         messages whose token is `relay_word`.
#   lines                 For a controller that is a shell, and reads one stream of text. `relay_word` stands for NUL in
#                         stdout, stderr crosses as messages, and the session keeps the channel on descriptor 7.

# Runs the main shell, until it ends.
run_behind_relays() {
  case $relay_kind:$relay_word in
    bytes:) stdout_copier=cat stderr_copier=cat ;;
    bytes:*) stdout_copier=cat stderr_copier=copy_as_hex ;;
    lines:*)
      stdout_copier=copy_without_nul stderr_copier=copy_as_messages
      require_line_tools
      ;;
  esac
  if [ "$channel_kind" = terminal ]; then
    trap '' HUP
    # Jobs are in the background, where they may not read the terminal. So `cat` reads it for them, until the session ends.
    # shellcheck disable=SC2016 # The new shell expands it.
    sh -c 'echo $$; exec cat' | {
      read -r reader_pid
      connect_relays
      kill "$reader_pid"
    }
  else
    connect_relays
  fi
}

# A relay that cannot run drops all that it gets, and the controller would wait for ever.
require_line_tools() {
  for tool_name in dd od awk; do
    command -v "$tool_name" >/dev/null || has_unbuffered_sed 2>/dev/null || {
      echo "$tool_name is not installed" >&2
      exit 127
    }
  done
}

# Only some seds can pass on each line as it comes.
has_unbuffered_sed() {
  [ "$(printf 'a\0b\n' | sed -u 's/\x00/-/')" = a-b ]
}

# Descriptor 4 is the pipe to stdout's relay, and 5 is where stderr's relay writes.
connect_relays() {
  if [ "$relay_kind" = lines ]; then
    exec 5>&1 7>&1 2>/dev/null
  elif [ -n "$relay_word" ]; then
    exec 5>&1 2>/dev/null
  else
    exec 5>&2 2>/dev/null
  fi
  {
    become_main_shell 2>&1 >&4 4>&- 5>&- | start_relay "$stderr_copier" >&5 4>&-
  } 4>&1 | start_relay "$stdout_copier"
  [ "$relay_kind" != lines ] || _scc_say gone
}

# When the channel has gone, `cat` goes on emptying the pipe, so that a background job, or a step that cut its own link,
# is not killed by SIGPIPE. Nothing waits for a relay.
start_relay() {
  exec 3<&0 5>&- 7>&-
  (
    trap '' HUP INT TERM
    "$1"
    [ "$relay_kind" != lines ] || _scc_say drained
    exec cat >/dev/null
  ) <&3 3<&- &
}

copy_as_hex() {
  while hex_lines=$(dd bs=16384 count=1 | od -An -v -tx1) && [ -n "$hex_lines" ]; do
    printf '%s\n' "$hex_lines" | while read -r hex_line; do
      printf '\036%s%s\n' "$relay_word" "$hex_line" || exit
    done || return
  done
}

# The controller's `read` would drop a NUL.
copy_without_nul() (
  export LC_ALL=C
  if has_unbuffered_sed; then
    exec sed -u "s/\\x00/$relay_word/g"
  fi
  while dd bs=65536 count=1 | od -An -v -tu1 | print_bytes; do
    :
  done
)

# Turns od's numbers back into bytes. Fails when there are none.
print_bytes() {
  awk -v nul="$relay_word" '{
    text = "";
    for (i = 1; i <= NF; i++) text = text ($i == 0 ? nul : sprintf("%c", $i + 0));
    printf "%s", text;
  } END { exit !NR }'
}

# A line of stderr becomes the message `line TEXT`, and text without a line end `part TEXT`. Messages pass as they are.
copy_as_messages() (
  LC_ALL=C
  message_mark=$(printf '\036')$session_token
  while IFS= read -r stderr_line; do
    case $stderr_line in
      "$message_mark"*) printf '%s\n' "$stderr_line" ;;
      *"$message_mark"*)
        say_in_pieces part "${stderr_line%"$message_mark"*}" && _scc_say "${stderr_line##*"$message_mark"}"
        ;;
      *) say_in_pieces line "$stderr_line" ;;
    esac || exit
  done
  [ -z "$stderr_line" ] || say_in_pieces part "$stderr_line"
)

# Both relays write to one stream, where only a short write is never mixed with another.
# Arguments: `line` or `part`, and the text.
say_in_pieces() {
  while [ ${#2} -gt 900 ]; do
    first_piece=$(printf '%.900s.' "$2")
    first_piece=${first_piece%.}
    _scc_say part "$first_piece"
    set -- "$1" "${2#"$first_piece"}"
  done
  _scc_say "$1" "$2"
}
