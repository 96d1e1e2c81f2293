# Whether a TCP port takes a connection, with whichever program the host has.

can_try_port() {
  { has_program bash && has_program timeout; } || has_program curl || has_program nc
}

# try_port HOST PORT SECONDS is true if it does, and otherwise may say why not.
try_port() {
  if has_program bash && has_program timeout; then
    # shellcheck disable=SC2016 # bash expands them.
    timeout "$3" bash -c ': <"/dev/tcp/$0/$1"' "$1" "$2"
  elif has_program nc; then
    nc -w 1 "$1" "$2" </dev/null >/dev/null
  else
    case $1 in
      *:*) set -- "[$1]" "$2" ;;
    esac
    curl --disable --verbose --globoff --noproxy '*' --max-time 1 "telnet://$1:$2" </dev/null 2>&1 |
      grep -Eq '^\* (Connected|Established connection) to'
  fi
}
