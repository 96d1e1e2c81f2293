# Bytes on the wire, by `$encoding`: see README.md.
. ./common.sh
: "${encoding?}"

# give_output COMMAND... sends what the command prints.
give_output() {
  if [ "$encoding" = raw ]; then
    "$@" || exit
    return
  fi
  { trouble=$(encode_output "$@" 3>&1 >&4); } 4>&1
  [ -z "$trouble" ] || exit 1
  echo -end
}

# A pipeline has only its last command's status, so each part reports its failure on descriptor 3.
encode_output() {
  { ("$@") || echo failed >&3; } | { base64_lines || echo failed >&3; }
}

# The base64 of macOS breaks no lines, and a reader of lines would then see no progress until all had come.
base64_lines() {
  case $(printf %060d 0 | base64) in
    '' | *[[:space:]]*) base64 ;;
    *) base64 | fold -w 76 ;;
  esac
}

# take_input COMMAND... gives the command the bytes that were sent.
take_input() {
  if [ "$encoding" = raw ]; then
    "$@" || exit
    return
  fi
  trouble=$(decode_input "$@" 3>&1 >/dev/null)
  case $trouble in
    '') ;;
    *failed*) exit 1 ;;
    *) fail 'only part of the files arrived' ;;
  esac
}

# tar stops reading at its end mark. The `cat` takes the rest, so that base64 does not fail on a closed pipe.
decode_input() {
  { lines_before_end || echo cut >&3; } | { base64 -d 2>/dev/null || echo cut >&3; } | {
    "$@" || echo failed >&3
    cat >/dev/null
  }
}

# A receiver that knows the size needs no last line, and so no awk, which a small host may lack.
lines_before_end() {
  if [ -n "${size-}" ]; then
    cat
    return
  fi
  awk '
    $0 == "-end" { is_whole = 1; next }
    $0 != "" { print }
    END { exit !is_whole }'
}
