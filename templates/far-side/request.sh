# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Runs on this machine, and sends one request: `$method` to `$url`, with `$headers`, one a line, and if `$has_body` its
# stdin. The answer's head goes to stderr, each line after two spaces, and its body to the file `$answer`. Only BusyBox's wget
# gets the request in arguments, and only if it has no secret.
LC_ALL=C
export LC_ALL
scratch=$(mktemp -d "$folder/http.XXXXXX") || exit
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' TERM
unreadable() {
  if [ "$1" = "${SSL_CERT_FILE-}" ]; then name=SSL_CERT_FILE; else name=NODE_EXTRA_CA_CERTS; fi
  if [ -e "$1" ]; then cause='permission denied'; else cause='no such file or directory'; fi
  echo "cannot read $1, which $name names: $cause" >&2
  exit 1
}
for file in "${NODE_EXTRA_CA_CERTS-}" "${SSL_CERT_FILE-}"; do
  case $url in https:*) [ -z "$file" ] || cat "$file" >>"$scratch/ca" 2>/dev/null || unreadable "$file" ;; esac
done

option() { printf '%s\n' "$2" | sed "/^\$/d; s/[\\\\\"]/\\\\&/g; s/.*/$1 = \"&\"/"; }

curl_options() {
  option url "$url"
  if [ "$method" = HEAD ]; then printf 'head\noutput = /dev/null\n'; else option request "$method"; fi
  option header "$(printf '%s\n' "$headers" | sed 's/^\([^:]*\): $/\1;/')"
  printf '%s\n' "$headers" | grep -q '^content-type:' || option header content-type:
  option header expect:
  [ -z "$has_body" ] || option data-binary @-
  [ ! -f "$scratch/ca" ] || option cacert "$scratch/ca"
}

with_curl() {
  { curl_options 4<&- | curl -q -K /dev/fd/3 -gsS --compressed --noproxy '*' --max-filesize 67108864 -D /dev/fd/5 3<&0 <&4 4<&- 5>&1 >&6; } 4<&0
  echo "$?" >"$scratch/status"
}

wget_options() {
  printf '%s\n' "$headers" | sed '/^$/d; s/^/header = /'
  printf '%s\n' "method = $method" 'auth_no_challenge = on' 'use_proxy = off' 'netrc = off' 'max_redirect = 0' 'tries = 1' \
    'content_on_error = on' 'timeout = 0' 'hsts = off'
  [ -z "$has_body" ] || echo "body_file = $scratch/body"
  [ ! -f "$scratch/ca" ] || echo "ca_certificate = $scratch/ca"
}

# It reads options only from a real file. It gives 6 and 8 for an answer that it does not like, which is still an answer.
with_gnu_wget() {
  cat >"$scratch/body"
  wget_options >"$scratch/options"
  printf '%s\n' "$url" | WGETRC=$scratch/options wget -nv -S -O - -i -
  case $? in 0 | 6 | 8) ;; *) exit 1 ;; esac
}

with_busybox_wget() {
  case $has_secret:$method:$has_body:$url in
    :GET::http:* | :POST:?*:http:*) ;;
    *)
      echo "BusyBox's wget sends only a plain http GET or POST that holds no secret: install curl" >&2
      exit 1
      ;;
  esac
  cat >"$scratch/body"
  set -f
  IFS='
'
  for header in $headers; do set -- "$@" --header "$header"; done
  wget -q -S -Y off -O - ${has_body:+--post-file} ${has_body:+"$scratch/body"} "$@" "$url" 2>"$scratch/said" ||
    grep -q 'server returned error' "$scratch/said" || { cat "$scratch/said" >&2 && exit 1; }
  cat "$scratch/said" >&2
}

send() {
  if command -v curl >/dev/null; then
    { with_curl | sed 's/^/  /' >&2; } 6>&1
  else
    if wget --version >/dev/null 2>&1; then (with_gnu_wget); else (with_busybox_wget); fi
    echo "$?" >"$scratch/status"
  fi
}

send | head -c 67108865 >"$answer" || exit
[ $(($(wc -c <"$answer"))) -le 67108864 ] || exit 63
read -r status <"$scratch/status"
exit "$status"
