# takes_connection HOST PORT SECONDS says why not on stderr, where its program does.
takes_connection() {
  local bracketed_host="$1"
  if has_program bash && has_program timeout; then
    # shellcheck disable=SC2016 # bash expands them.
    timeout "$3" bash -c ': <"/dev/tcp/$0/$1"' "$1" "$2"
  elif has_program nc; then
    nc -w 1 "$1" "$2" </dev/null >/dev/null
  else
    case $1 in *:*) bracketed_host="[$1]" ;; esac
    curl --disable --verbose --globoff --noproxy '*' --max-time 1 "telnet://$bracketed_host:$2" </dev/null 2>&1 |
      grep -Eq '^\* (Connected|Established connection) to'
  fi
}

can_try_ports() {
  { has_program bash && has_program timeout; } || has_program curl || has_program nc
}
