# shellcheck shell=sh
# Values read from JSON, and written out as JSON.

# read_json TEXT gives its value. For text that is no JSON it gives nothing, and `_json_fault` is the byte at fault.
read_json() {
  _json_fault=''
  run_awk "$_awk_unicode$_awk_json"'function main(   root) {
    if (!(root = parse(A[1]))) print "_json_fault=" at
    give(root ? tagged(root) : "")
  }' "$1"
}

# parse_json WHAT TEXT
parse_json() {
  read_json "$2" || return
  [ -z "$_json_fault" ] || { sketch "s$2"; fail "$1 is not JSON at byte $_json_fault: it is $_r"; }
}

call_parse_json() { parse_json "\`$1\`" "$2"; }

json_string() {
  _r=$1
  case $1 in *[\\\"]* | *"$_nl"* | *"$_tab"*)
    replace_all "$_r" \\ \\\\
    replace_all "$_r" \" \\\"
    replace_all "$_r" "$_nl" '\n'
    replace_all "$_r" "$_tab" '\t'
    ;;
  esac
  case $_r in *[![:print:]]*) run_awk "$_awk_unicode"'function main() { give(json(A[1])) }' "$1" ;; esac
  _r=\"$_r\"
}

# value_json VALUE [INDENT]
value_json() {
  local _json_step=''
  while [ "${#_json_step}" -lt "${2:-0}" ] && [ "${#_json_step}" -lt 10 ]; do _json_step="$_json_step "; done
  json_at "$1" "${_json_step:+$_nl}"
}

json_at() {
  case $1 in
    s*) json_string "${1#s}" ;;
    n*[_xob]*) in_decimal "$1" && is_decimal "${_r#n}" ;;
    n0[0-9]* | n-0[0-9]* | n.* | n-.* | n*. | n*.[eE]*) is_decimal "${1#n}" ;;
    n+*) json_at "n${1#n+}" ;;
    [nb]*) _r=${1#?} ;;
    l*) json_parts "$1" "$2"; _r="[$_r]" ;;
    t*) json_parts "$1" "$2"; _r="{$_r}" ;;
    *) _r=null ;;
  esac
}

json_parts() {
  local _kind=l _margin="$2" _comma='' _gathered='' _newly_gathered=''
  case $1 in t*) _kind=t ;; esac
  eval "set -- ${1#?}"
  while [ "$#" -gt 0 ]; do
    gather_text "$_comma$_margin$_json_step"
    case $_kind in t) json_string "$1"; gather_text "$_r:${_margin:+ }"; shift ;; esac
    json_at "$1" "$_margin$_json_step"
    gather_text "$_r"
    _comma=,
    shift
  done
  _r=$_gathered$_newly_gathered${_comma:+$_margin}
}

call_json() {
  [ -n "$1" ] || misfit 'the argument of `json`' set '' || return
  value_json "$@" && _r=s$_r
}
