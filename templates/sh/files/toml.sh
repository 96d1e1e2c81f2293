# shellcheck shell=sh
# Values written out as TOML.
value_toml() {
  local _toml=''
  case $1 in l*) fail 'a TOML file holds a table, but the content is a list' 'put the list under a key' || return ;; esac
  toml_section "$1" '' && _r=${_toml#"$_nl"}
}

toml_key() {
  case $1 in '' | *[!A-Za-z0-9_-]*) toml_string "$1" ;; *) _r=$1 ;; esac
}

toml_string() {
  json_string "$1"
  case $_r in *[[:cntrl:]]*) replace_all "$_r" "$(printf '\177')" '\u007f' ;; esac
}

is_section() {
  local _item=''
  case $1 in t*) return 0 ;; l?*) eval "set -- ${1#l}" ;; *) return 1 ;; esac
  for _item; do [ "$_item" != "${_item#t}" ] || return 1; done
}

# toml_section TABLE PREFIX adds its plain keys to `_toml`, and then its tables.
toml_section() {
  local _table="${1#t}" _prefix="$2" _key=''
  eval "set -- $_table"
  while [ $# -gt 0 ]; do
    if ! is_section "$2"; then
      toml_key "$1"
      _key=$_r
      toml_inline "$2" "$_prefix$_key" || return
      _toml="$_toml$_key = $_r$_nl"
    fi
    shift 2
  done
  eval "set -- $_table"
  while [ $# -gt 0 ]; do
    toml_key "$1"
    ! is_section "$2" || toml_tables "$2" "$_prefix$_r" || return
    shift 2
  done
}

toml_tables() {
  local _heading="[$2]" _path="$2" _item=''
  case $1 in t*) set -- "$1" ;; *) _heading="[$_heading]" && eval "set -- ${1#l}" ;; esac
  for _item; do
    _toml=$_toml$_nl$_heading$_nl
    toml_section "$_item" "$_path." || return
  done
}

toml_inline() {
  local _value="$1" _path="$2" _parts='' _key=''
  case $1 in
    s*) toml_string "${1#s}"; return ;;
    [nb]*) value_json "$1"; return ;;
    [lt]*) eval "set -- ${1#?}" ;;
    *) fail "$2 has no value, and TOML has no way to write that" 'give it a fallback with `??`'; return ;;
  esac
  while [ $# -gt 0 ]; do
    case $_value in t*) toml_key "$1" && _key=$_r && shift ;; esac
    toml_inline "$1" "$_path${_key:+.$_key}" || return
    _parts="${_parts:+$_parts, }${_key:+$_key = }$_r"
    shift
  done
  case $_value in l*) _r="[$_parts]" ;; *) _r="{ $_parts }" ;; esac
}
