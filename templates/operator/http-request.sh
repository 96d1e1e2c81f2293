# Sends one HTTP request. The answer's head goes to stderr, each line after two spaces, and its body to a file. Only
# BusyBox's wget gets the request in arguments, and only if it has no secret.
# Values: method; url; headers, one a line; has_body, if stdin is the body; has_secret; folder, for working files;
# answer, the file for the body; largest_body; and curl_unpacks. The exit code is curl's, or 1.
: "${method?}" "${url?}" "${headers?}" "${has_body?}" "${has_secret?}" "${folder?}" "${answer?}"
: "${largest_body?}" "${curl_unpacks?}"
LC_ALL=C
export LC_ALL

refuse_authority_file() {
  name=NODE_EXTRA_CA_CERTS
  [ "$1" != "${SSL_CERT_FILE-}" ] || name=SSL_CERT_FILE
  cause='no such file or directory'
  [ ! -e "$1" ] || cause='permission denied'
  echo "cannot read $1, which $name names: $cause" >&2
  exit 1
}

collect_authorities() {
  for file in "${NODE_EXTRA_CA_CERTS-}" "${SSL_CERT_FILE-}"; do
    [ -z "$file" ] || cat "$file" >>"$scratch/ca" 2>/dev/null || refuse_authority_file "$file"
  done
}

# curl_option NAME VALUES prints a line of curl's configuration for each line of the values.
curl_option() {
  printf '%s\n' "$2" | sed "/^\$/d; s/[\\\\\"]/\\\\&/g; s/.*/$1 = \"&\"/"
}

has_header() {
  printf '%s\n' "$headers" | grep -q "^$1:"
}

# A server may refuse a POST that does not say its length, even if it has no body.
add_empty_length() {
  case $has_body:$method in
    ?*:* | :GET | :HEAD | :DELETE | :OPTIONS | :TRACE | :CONNECT) ;;
    *) has_header content-length || headers="${headers}content-length: 0" ;;
  esac
}

curl_options() {
  curl_option url "$url"
  # As Node speaks. HTTP/2 has no reason after a status, and other rules for headers.
  echo http1.1
  [ -z "$curl_unpacks" ] || echo compressed
  if [ "$method" = HEAD ]; then
    printf 'head\noutput = /dev/null\n'
  else
    curl_option request "$method"
  fi
  # To curl, `name;` is an empty header, and `name:` takes one of its own away.
  curl_option header "$(printf '%s\n' "$headers" | sed 's/^\([^:]*\): $/\1;/')"
  has_header content-type || curl_option header content-type:
  has_header accept-encoding || curl_option header 'accept-encoding: gzip'
  has_header expect || curl_option header expect:
  [ -z "$has_body" ] || curl_option data-binary @-
  [ ! -f "$scratch/ca" ] || curl_option cacert "$scratch/ca"
}

# Prints the head, and writes the body to descriptor 6. curl reads its options on descriptor 3, and with -q no
# .curlrc, which could switch its checks off. `command` passes over a function that bash has inherited.
with_curl() {
  set -- -q -K /dev/fd/3 -gsS --noproxy '*' --max-filesize "$largest_body" -D /dev/fd/5
  {
    curl_options 4<&- | command curl "$@" 3<&0 <&4 4<&- 5>&1 >&6
  } 4<&0
  echo "$?" >"$scratch/status"
}

wget_options() {
  printf '%s\n' "$headers" | sed '/^$/d; s/^/header = /'
  printf '%s\n' "method = $method" 'auth_no_challenge = on' 'use_proxy = off' 'netrc = off' 'max_redirect = 0'
  printf '%s\n' 'tries = 1' 'content_on_error = on' 'timeout = 0' 'hsts = off' 'check_certificate = on'
  [ -z "$has_body" ] || echo "body_file = $scratch/body"
  [ ! -f "$scratch/ca" ] || echo "ca_certificate = $scratch/ca"
}

# It reads options only from a real file. It gives 6 and 8 for an answer that it does not like, which is still an answer.
with_gnu_wget() (
  cat >"$scratch/body"
  wget_options >"$scratch/options"
  printf '%s\n' "$url" | WGETRC=$scratch/options command wget -nv -S -O - -i -
  case $? in
    0 | 6 | 8) exit 0 ;;
    *) exit 1 ;;
  esac
)

with_busybox_wget() (
  case $has_secret:$method:$has_body:$url in
    :GET::http:* | :POST:?*:http:*) ;;
    *)
      echo "BusyBox's wget sends only a plain http GET or POST that holds no secret: install curl" >&2
      exit 1
      ;;
  esac
  cat >"$scratch/body"
  set -- -q -S -Y off -O -
  [ -z "$has_body" ] || set -- "$@" --post-file "$scratch/body"
  set -f
  # Only the newline of the usual three.
  IFS=${IFS#??}
  for header in $headers; do
    set -- "$@" --header "$header"
  done
  wget "$@" "$url" 2>"$scratch/said" || grep -q 'server returned error' "$scratch/said"
  status=$?
  if grep -qi '^  location: *https:' "$scratch/said"; then
    echo "it was redirected to https, and BusyBox's wget verifies no certificate: install curl" >&2
    exit 1
  fi
  cat "$scratch/said" >&2
  exit "$status"
)

send() {
  if command -v curl >/dev/null; then
    add_empty_length
    { with_curl | sed 's/^/  /' >&2; } 6>&1
    return
  fi
  if wget --version >/dev/null 2>&1; then
    with_gnu_wget
  else
    with_busybox_wget
  fi
  echo "$?" >"$scratch/status"
}

scratch=$(mktemp -d "$folder/http.XXXXXX") || exit
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' TERM
case $url in
  https:*) collect_authorities ;;
esac
send | head -c $((largest_body + 1)) >"$answer" || exit
# 63 is curl's code for a body that is too large.
[ $(($(wc -c <"$answer"))) -le "$largest_body" ] || exit 63
read -r status <"$scratch/status"
exit "$status"
