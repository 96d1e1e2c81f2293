# shellcheck shell=sh
# Set by a scenario that may read the `json` of an answer.
_record_json=''

# Sets `_body` from `_file`, which is in `_charset` if that is set. A capture refuses a body that had a NUL.
read_body() {
  if [ "$_charset" = windows-1252 ]; then
    od -An -v -tu1 "$_file" | awk "$_awk_windows_1252" >"$_file.text" && mv "$_file.text" "$_file"
  elif [ -n "$_charset" ]; then
    iconv -f "$_charset" -t UTF-8 "$_file" >"$_file.text" 2>/dev/null && mv "$_file.text" "$_file"
  fi
  _code='' _body=$(tr -d '\000' <"$_file" && echo .)
  _body=${_body%.}
  [ $(($(wc -c <"$_file"))) = ${#_body} ] || _body=$_body$_nul
  rm -f "$_file" "$_file.text" "$_file.stream" "$_file.trailer" "$_file.whole"
}

hear_answer() {
  local _line=''
  _line=${2%"$_nl"} _line=${_line%"$_cr"}
  case $_head_is_whole:$_line in
    ':  HTTP/'[0-9]* | '1:  HTTP/'[0-9]*) hear_status "${_line#*HTTP/* } " ;;
    ':  ') _head_is_whole=1 ;;
    ':  '*) hear_header "${_line#  }" ;;
    # Trailers, which follow the body, are no headers.
    '1:  '*) ;;
    *) hear "$@" ;;
  esac
}

# hear_status 'CODE REASON ' starts again, since an interim answer such as 103 may have come first.
hear_status() {
  _status=${1%% *} _answer='' _location='' _head_is_whole=''
  trim_blanks "${1#* }"
  _reason=$_r
}

hear_header() {
  _answer=$_answer$1$_nl
  case $1 in [Ll][Oo][Cc][Aa][Tt][Ii][Oo][Nn]:*) trim_blanks "${1#*:}" && _location=${_location:-$_r} ;; esac
}

is_redirected() {
  case $_status in
    301 | 302 | 303 | 307 | 308) [ -n "$_location" ] && ! is_expected_status ;;
    *) return 1 ;;
  esac
}

is_expected_status() {
  local _class=''
  for _class in $_expect; do
    case $_status in "${_class%%[Xx]*}"*) return 0 ;; esac
  done
  return 1
}

# Any header but a few may be a credential, so it stays with the origin that it was written for.
follow_redirect() {
  local _scheme='' _login='' _place='' _rest='' _origin='' _own_login=''
  split_url "$_url"
  _origin=$_scheme://$_place _own_login=$_login
  case $_location in
    //*) _location=$_scheme:$_location ;;
    /*) _location=$_origin$_location ;;
    \?*) _location=$_origin${_rest%%[?#]*}$_location ;;
    \#*) _location=$_origin${_rest%%#*}$_location ;;
    *) case ${_location%%[/?#]*} in *:*) ;; *) _rest=${_rest%%[?#]*} _location=$_origin${_rest%/*}/$_location ;; esac ;;
  esac
  run_awk "$_awk_url" "$_location" || return
  [ -n "$_r" ] || request_failed 'it was redirected to something that is not an http URL' || return
  _location=$_r
  shown_url "$_location"
  case $_location in
    https://* | "$_scheme"://*) ;;
    *) request_failed "it was redirected to $_r, which is not https" 'if that is meant, use that URL' || return ;;
  esac
  split_url "$_location"
  if [ "$_scheme://$_place" = "$_origin" ]; then
    _login=${_login:-$_own_login}
  else
    keep_headers 'accept:* accept-* content-type:* user-agent:* range:*'
  fi
  _url=$_scheme://$_login$_place$_rest
  case $_status:$_method in 303:HEAD) ;; 303:* | 30[12]:POST)
    _method=GET _has_body='' _job_stdin=''
    keep_headers '! content-*'
    ;;
  esac
}

# Sets `_table`, `_charset` and `_encodings`.
read_headers() {
  eval "$(printf %s "$_answer" | awk "$_awk_headers")"
}

conclude_request() {
  local _start=''
  read_body
  keep_output "$_body"
  shown_url "$_url"
  set -- "$_r"
  record_field url "s$1"
  record_field method "s$_method"
  record_field status_code "n$_status"
  record_field headers "t$_table"
  record_field body "s$_body"
  [ -z "$_record_json" ] || "$_record_json" || ! is_expected_status || return
  ! is_expected_status || return 0
  # Only whole lines are quoted, since part of a secret could not be masked.
  _start=$_body
  [ ${#_body} -le 1000 ] || _start=$(printf '\n%.1000s' "$_body" | sed '$d' | sed 1d)
  replace_all "$_expect" ' ' ' or '
  trim_blanks "$_method $1 answered $_status${_reason:+ $_reason}, not $_r$_nl$_start"
  fail "$_r"
}

# A body that is no JSON leaves the record without the field.
record_json() {
  [ -n "$_in_recorded" ] || return 0
  read_json "$_body" || return
  [ -n "$_json_fault" ] || record_field json "$_r"
}
