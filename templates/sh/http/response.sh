# shellcheck shell=sh
# A capture refuses a body that had a NUL.
read_body() {
  _code='' _body=$(tr -d '\000' <"$1" && echo .)
  _body=${_body%.}
  [ $(($(wc -c <"$1"))) = ${#_body} ] || _body=$_body$_nul
  true >"$1"
}

hear_answer() {
  local _line=''
  _line=${2%"$_nl"} _line=${_line%"$_cr"}
  case $_line in
    '  HTTP/'*)
      _line="${_line#*HTTP/* } "
      _status=${_line%% *} _answer='' _location=''
      trim_blanks "${_line#* }"
      _reason=$_r
      ;;
    '  '[Ll][Oo][Cc][Aa][Tt][Ii][Oo][Nn]:*) trim_blanks "${_line#*:}" && _location=$_r _answer=$_answer$_line$_nl ;;
    '  '*:*) _answer=$_answer$_line$_nl ;;
    '  '*) ;;
    *) hear "$@" ;;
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
    *) case ${_location%%[/?#]*} in *:*) ;; *) _rest=${_rest%%[?#]*} _location=$_origin${_rest%/*}/$_location ;; esac ;;
  esac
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
  check_request
}

conclude_request() {
  local _charset='' _table='' _start=''
  eval "$(printf %s "$_answer" | awk "$_awk_headers")"
  if [ -n "$_charset" ] && _r=$(printf '%s' "$_body" | iconv -f "$_charset" -t UTF-8 2>/dev/null && echo .); then _body=${_r%.}; fi
  keep_output "$_body"
  shown_url "$_url"
  set -- "$_r"
  record_field url "s$1"
  record_field method "s$_method"
  record_field status_code "n$_status"
  record_field headers "t$_table"
  record_field body "s$_body"
  ! is_expected_status || return 0
  # Only whole lines are quoted, since part of a secret could not be masked.
  _start=$_body
  [ ${#_body} -le 1000 ] || _start=$(printf '\n%.1000s' "$_body" | sed '$d' | sed 1d)
  replace_all "$_expect" ' ' ' or '
  trim_blanks "$_method $1 answered $_status${_reason:+ $_reason}, not $_r$_nl$_start"
  fail "$_r"
}
