# shellcheck shell=sh
# --list-hosts. While the inventory is read, each value and each host is written out in the format that was asked for.

# note_listed_value NUMBER VALUE ''|secret|default [SOURCE], for the input that was read last.
note_listed_value() {
  local _shown='' _hidden='"***"'
  [ "$_list_format" != text ] || _hidden='***'
  case $_list_format:$3 in
    text:default) _shown="$4 (default)" ;;
    *:default) ;;
    *:secret) _shown=$_hidden ;;
    *)
      value_json "$2" && _shown=$_r
      # It may have taken a secret from the environment.
      ! has_secret "$_shown" || _shown=$_hidden
      ;;
  esac
  if [ "$_list_format" = text ]; then
    _shown="$_nl  $_input_written = $_shown"
  elif [ -n "$_shown" ]; then
    json_string "$_input_written"
    _shown=,$_r:$_shown
  fi
  eval "_listed_value_$1=\$_shown"
}

# note_listed_host NAME TAGS FIELDS NUMBER...
note_listed_host() {
  local _name="$1" _tags="$2" _fields="$3" _address='' _port='' _user='' _groups='' _values='' _number=''
  shift 3
  for _number; do eval "_values=\$_values\$_listed_value_$_number"; done
  member "$_fields" host
  _address=${_r#s}
  member "$_fields" port
  _port=${_r#n}
  member "$_fields" username
  _user=${_r#s}
  eval "set -- $_tags"
  if [ "$_list_format" = text ]; then listed_as_text "$@"; else listed_as_json "$@"; fi
  _listed_count=$((_listed_count + 1))
  eval "_listed_host_$_listed_count=\$_r"
}

listed_as_text() {
  for _r; do [ "$_r" = ungrouped ] || _groups=$_groups${_groups:+, }$_r; done
  _r="$_name: ${_user:+$_user@}${_address:-$_name}${_port:+:$_port}${_groups:+ ($_groups)}$_values"
}

listed_as_json() {
  local _object=''
  for _r; do
    [ "$_r" != ungrouped ] || continue
    json_string "$_r"
    _groups=$_groups${_groups:+,}$_r
  done
  json_string "$_name"
  _object="\"name\":$_r"
  json_string "${_address:-$_name}"
  _object="$_object,\"address\":$_r${_port:+,\"port\":$_port}"
  json_string "$_user"
  _r="{$_object${_user:+,\"username\":$_r},\"groups\":[$_groups],\"variables\":{${_values#,}}}"
}

# list_site_hosts 'NUMBER...' prints those hosts, which are counted from 1 in the inventory's order.
list_site_hosts() {
  local _number='' _comma=''
  [ "$_format" = text ] || printf '{"version":1,"hosts":['
  for _number in $1; do
    eval "_r=\$_listed_host_$_number"
    if [ "$_format" = text ]; then
      printable "$_r"
      printf '%s\n' "$_r"
    else
      printf '%s%s' "$_comma" "$_r"
    fi
    _comma=,
  done
  [ "$_format" = text ] || printf ']}\n'
}
