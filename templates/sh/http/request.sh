# shellcheck shell=sh
_largest_body=67108864

# http_request METHOD URL EXPECT HAS_BODY BODY [HEADER VALUE]...
# needs: curl|wget tr
http_request() {
  local _job_on=local _method='' _url='' _expect="$3" _has_body="$4" _job_stdin="$5" _headers='' _redirects=0
  local _file="$_tmp/answer.$_branch" _head_is_whole='' _curl_unpacks='' _table='' _charset='' _encodings=''
  local _status='' _reason='' _answer='' _location='' _body='' _heard='' _complaint='' _script_sink=hear_answer
  _method=$(printf %s "$1" | tr '[:lower:]' '[:upper:]')
  trim_blanks "$2"
  _url=$_r
  shift 5
  set -- user-agent scc accept '*/*' "$@"
  while [ $# -gt 0 ]; do
    add_header "$1" "$2" || return
    shift 2
  done
  # The client counts the body itself, as Node does.
  [ -z "$_has_body" ] || keep_headers '! content-length:*'
  shown_url "$_url"
  begin_action "$_method $_r" || return
  check_request || return
  env_words
  local _script_env="$_r"
  choose_unpacker
  while :; do
    send_request || return
    is_redirected || break
    [ $((_redirects += 1)) -le 10 ] || request_failed 'it was redirected more than 10 times' || return
    follow_redirect || return
  done
  read_headers
  unpack_body || return
  conclude_request
}

# Sets `_scheme`, `_login` (with its @), `_place` and `_rest`.
split_url() {
  _scheme=${1%%://*} _rest=${1#*://}
  _place=${_rest%%[/?#]*}
  _rest=${_rest#"$_place"} _login=${_place%"${_place##*@}"} _place=${_place##*@}
}

shown_url() {
  local _scheme='' _login='' _place='' _rest=''
  case $1 in *://*) split_url "$1" && _r=$_scheme://$_place$_rest ;; *) _r=$1 ;; esac
}

is_token() {
  case $1 in '' | *[!A-Za-z0-9_\!\#\$%\&\'*+.^\`\|~-]*) false ;; esac
}

# A token read from a file ends in a newline; one inside a value would start another header.
add_header() {
  local _name="$1"
  is_token "$1" || fail "\"$1\" cannot be the name of a header" || return
  case $1 in *[A-Z]*) _name=$(printf %s "$1" | tr '[:upper:]' '[:lower:]') ;; esac
  trim_blanks "$2"
  set -- "$1" "$_r"
  replace_all "$2" "$_tab" ' '
  case $_r in *[[:cntrl:]]*) fail "the header $1 holds a line break or a control character" || return ;; esac
  keep_headers "! $_name:*"
  _headers="$_headers$_name: $2$_nl"
}

# keep_headers 'PATTERN...' or '! PATTERN'
keep_headers() {
  local _rest="$_headers" _line='' _pattern='' _is_match=''
  _headers=''
  while [ -n "$_rest" ]; do
    _line=${_rest%%"$_nl"*} _rest=${_rest#*"$_nl"} _is_match=''
    for _pattern in ${1#! }; do
      # shellcheck disable=SC2254
      case $_line in $_pattern) _is_match=1 ;; esac
    done
    case $_is_match$1 in 1!* | [!1!]*) ;; *) _headers=$_headers$_line$_nl ;; esac
  done
}

check_request() {
  is_token "$_method" || fail "\"$_method\" is not an HTTP method" 'use one such as GET, POST, PUT, PATCH or DELETE' || return
  run_awk "$_awk_url" "$_url" || return
  if [ -z "$_r" ]; then
    shown_url "$_url"
    fail "\"$_r\" is not an http or https URL" 'write it as https://host/path'
    return
  fi
  _url=$_r
}

request_failed() {
  shown_url "$_url"
  _code=''
  fail "$_method $_r failed: $1" "${2-}"
}

refuse_large_body() {
  request_failed 'the body is larger than 64 MiB' 'download a large file with a command such as curl -fo FILE URL'
}

send_request() {
  local _settings='' _has_secret=''
  shown_url "$_url"
  [ "$_r" = "$_url" ] || _has_secret=1
  ! has_secret "$_url$_headers" || _has_secret=1
  add_settings method "$_method" url "$_url" headers "$_headers" has_body "$_has_body" has_secret "$_has_secret"
  add_settings folder "$_tmp" answer "$_file" largest_body "$_largest_body" curl_unpacks "$_curl_unpacks"
  _status='' _head_is_whole=''
  run_script '' "$_code_http_request" "$_settings" text || return
  [ "$_code" != 0 ] || [ -z "$_status" ] || return 0
  # The body of a redirect that is followed does not matter.
  [ -z "$_head_is_whole" ] || ! is_redirected || return 0
  _complaint=${_complaint%%"$_nl"*}
  case $_code:$_complaint in
    7:* | *'onnection refused'*) request_failed 'the connection was refused' ;;
    6:* | *'unable to resolve'* | *'bad address'*) request_failed 'the host name is not known' ;;
    18:* | 52:* | 56:*) request_failed 'the connection was closed before the answer was whole' ;;
    35:*) request_failed 'the TLS handshake failed; the server may speak plain http' ;;
    60:* | *'verify'*certificate* | *'certificate of'*)
      _complaint=${_complaint#curl: (*) }
      request_failed "${_complaint#SSL certificate problem: }" "to trust a private CA, set NODE_EXTRA_CA_CERTS or SSL_CERT_FILE in the step's env to its PEM file"
      ;;
    61:* | 23:*encoding*) request_failed 'the compressed body is damaged' ;;
    100:* | 27:*) request_failed 'the headers of the answer are too large' ;;
    63:*) refuse_large_body ;;
    *) request_failed "${_complaint#curl: (*) }" ;;
  esac
}
