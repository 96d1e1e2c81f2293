# shellcheck shell=sh
# Jinja's lists and dicts. jinja.sh describes the values.

# A dict whose order is about to be seen. A table puts the keys that are whole numbers first, which Jinja does not.
jinja_dict() {
  local _whole="$1"
  case $1 in t*) ;; *) jinja_misfit "$1" 'a dict'; return ;; esac
  eval "set -- ${1#t}"
  [ "$#" -gt 2 ] || set --
  while [ "$#" -gt 0 ]; do
    case $1 in '' | *[!0-9]*) ;; *) beyond_shell 'this goes through a dict that has a number for a key'; return ;; esac
    shift 2
  done
  _r=$_whole
}

# Positions in text count as Python's only while no character is beyond U+FFFF, whose first byte is \360 or more.
jinja_sliceable() {
  case $1 in
    l*) ;;
    s*[![:print:]]*)
      run_awk 'function main() { give(A[1] ~ /[\360-\364]/) }' "$1"
      [ "$_r" = 0 ] || beyond_shell 'this takes apart a text that holds a character such as an emoji' || return
      ;;
    *) jinja_text "$1" || jinja_misfit "$1" 'a list or text' || return ;;
  esac
  _r=$1
}

# What `for` goes through.
jinja_list() {
  case $1 in
    l*) _r=$1 ;;
    t*) jinja_dict "$1" && table_list keys "$1" ;;
    s*) jinja_sliceable "$1" && regex_method split "${1#s}" = ;;
    *) jinja_misfit "$1" 'a list, a dict or text' ;;
  esac
}

jinja_length() {
  case $1 in
    t*) table_list keys "$1" && member "$_r" length ;;
    *) jinja_sliceable "$1" && text_member "$1" length ;;
  esac
}

# jinja_unpack VALUE COUNT
jinja_unpack() {
  local _items=''
  jinja_list "$1" || return
  _items=$_r
  member "$_items" length
  [ "$_r" = "$2" ] || fail "this needs ${2#n} values to unpack, but it has ${_r#n}" || return
  _r=$_items
}

# jinja_item VALUE KEY REASON. For a key that a dict lacks, Jinja gives the method of that name if there is one.
jinja_item() {
  jinja_look_up "$@" || return
  case ${1%"${1#?}"}${_r%"${_r#?}"}${2#s} in
    tukeys | tuvalues | tuitems | tuget | tucopy | tuupdate | tusetdefault | tupop) beyond_shell "\`${2#s}\` is a method here" ;;
  esac
}

# jinja_look_up VALUE KEY REASON
jinja_look_up() {
  case ${1%"${1#?}"}${2%"${2#?}"} in
    u*) _r=$1; return 0 ;;
    *u) _r=$2; return 0 ;;
    t[sn]) table_has "$1" "${2#?}" && [ "$_r" = btrue ] && member "$1" "${2#?}" && return 0 ;;
    [ls]n)
      jinja_whole "$2" && set -- "$1" "${_r#n}" "$3" && jinja_length "$1" || return
      [ $(($2 < -${_r#n} || $2 >= ${_r#n})) = 1 ] || { method_at "$1" "$2"; return; }
      ;;
  esac
  _r=u${3#s}
}

# jinja_get DICT KEY FALLBACK
jinja_get() {
  case $1 in t*) ;; *) jinja_misfit "$1" 'a dict'; return ;; esac
  jinja_defined "$2" && jinja_look_up "$1" "$2" s && jinja_default "$_r" "$3" bfalse
}

# jinja_contains WHOLE PART
jinja_contains() {
  local _sought="$2" _candidate=''
  jinja_defined "$2" || return
  case $1 in
    s*) jinja_text "$2" && method_includes "$1" "$2"; return ;;
    t*) jinja_look_up "$1" "$2" s && jinja_is_defined "$_r"; return ;;
  esac
  jinja_list "$1" || return
  eval "set -- ${1#l}"
  for _candidate; do
    jinja_equal "$_candidate" "$_sought" || return
    [ "$_r" = bfalse ] || return 0
  done
  _r=bfalse
}
