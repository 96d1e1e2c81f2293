# One look at a port or a URL, for `ready` or `broken`. It prints yes or no, and fails if it cannot tell.
# Given: `port` and `hosts`, with spaces between; or `url`, `headers`, one a line, `has_body` and `body`. Each try gets `seconds`.
# shellcheck disable=SC2154
. ../system/fetch.sh
. ../system/port.sh

has_program() {
  command -v "$1" >/dev/null 2>&1
}

cannot_look() {
  printf '%s\n' "$1" >&2
  exit 1
}

all_hosts_answer() {
  can_try_ports || cannot_look 'a probe of a port needs bash, nc or curl'
  [ -n "$hosts" ] || cannot_look "\`host\` is empty"
  set -f
  for host in $hosts; do
    case $host in
      [!A-Za-z0-9_:]* | *[!A-Za-z0-9_.:%-]*) cannot_look "\`host\` cannot be \"$host\"" ;;
    esac
    takes_connection "$host" "$port" "$seconds" 2>/dev/null || return
  done
}

url_answers() {
  case $url in
    *[[:space:]]*) cannot_look "\`url\` cannot hold a space or a line break" ;;
    [Hh][Tt][Tt][Pp]://?* | [Hh][Tt][Tt][Pp][Ss]://?*) ;;
    *) cannot_look "\`url\` must start with http:// or https://" ;;
  esac
  [ -z "$headers$has_body" ] || has_program curl || cannot_look "a probe with \`headers\` or \`body\` needs curl"
  has_program curl || has_program wget || cannot_look 'a probe of a URL needs curl or wget'
  fetch_url "$url" "$seconds" "$headers" ${has_body:+"$body"} >/dev/null 2>&1
}

answers() {
  if [ -n "$port" ]; then all_hosts_answer; else url_answers; fi
}

if answers; then echo yes; else echo no; fi
