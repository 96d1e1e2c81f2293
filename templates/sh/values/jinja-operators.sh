# shellcheck shell=sh
# Jinja's operators. jinja.sh describes the values.

# True and False count as 1 and 0.
jinja_as_number() {
  case $1 in btrue) _r=n1 ;; bfalse) _r=n0 ;; *) jinja_defined "$1" ;; esac
}

jinja_whole() {
  jinja_as_number "$1" || return
  case $_r in
    n0x*) ;;
    n*[.eE]*) beyond_shell 'this has a float'; return ;;
    n*) ;;
    *) jinja_misfit "$1" 'a number'; return ;;
  esac
  as_integer 'this number' && _r=n$_r
}

# jinja_int VALUE FALLBACK
jinja_int() {
  local _written=''
  jinja_as_number "$1" || return
  case $_r in
    n*) in_decimal "$_r" ;;
    s*[0-9]_[0-9]*) replace_all "$_r" _ '' ;;
    s*) ;;
    *) _r=$2; return 0 ;;
  esac
  is_decimal "${_r#?}" || { _r=$2; return 0; }
  _written=$_r
  case $_written in *e*) beyond_shell 'this number has an exponent'; return ;; esac
  is_whole "${_written%.*}" && _r=n$_r
}

jinja_equal() {
  local _left=''
  jinja_as_number "$1" && _left=$_r && jinja_as_number "$2" && truth is_equal "$_left" "$_r"
}

# Gives -1, 0 or 1.
jinja_order() {
  local _left=''
  jinja_as_number "$1" && _left=$_r && jinja_as_number "$2" || return
  case ${_left%"${_left#?}"}${_r%"${_r#?}"} in
    nn) natural_order "$_left" "$_r" ;;
    ss) natural_order "$1" "$2" && { [ "$_r" = n1 ] || [ "$1" = "$2" ] || _r=n-1; } ;;
    ll) beyond_shell 'this puts lists in order' ;;
    *) fail 'these values cannot be put in order' 'convert text with `| int`' ;;
  esac
}

# jinja_operate LEFT OPERATOR RIGHT
jinja_operate() {
  local _left=''
  case ${2#s}:${1%"${1#?}"}${3%"${3#?}"} in
    in:*) jinja_contains "$3" "$1" ;;
    ==:*) jinja_equal "$1" "$3" ;;
    !=:*) jinja_equal "$1" "$3" && truth [ "$_r" = bfalse ] ;;
    [\<\>]*)
      jinja_order "$1" "$3" || return
      case ${_r#n}:${2#s} in -1:\<* | 1:\>* | 0:?=) _r=btrue ;; *) _r=bfalse ;; esac
      ;;
    \~:*) jinja_str "$1" && _left=$_r && jinja_str "$3" && _r=$_left${_r#s} ;;
    +:ss | +:ll) _r=$1${3#?} ;;
    \*:sn) jinja_repeat "$1" "$3" ;;
    \*:ns) jinja_repeat "$3" "$1" ;;
    \*:l? | \*:?l) beyond_shell 'this repeats a list' ;;
    %:s*) beyond_shell 'this formats text with `%`' ;;
    *) jinja_whole "$1" && _left=${_r#n} && jinja_whole "$3" && jinja_calculate "$_left" "${2#s}" "${_r#n}" ;;
  esac
}

# Python's division rounds down, so its remainder has the sign of the divisor.
jinja_calculate() {
  case $2 in
    //) calculate "$1" floor "$3" // ;;
    %) calculate "$1" floor "$3" % && _r=$(($1 - _r * $3)) ;;
    *) calculate "$1" "$2" "$3" "$2" ;;
  esac && _r=n$_r
}

# jinja_repeat TEXT COUNT
jinja_repeat() {
  jinja_whole "$2" && text_method repeat "${1#s}" $((${_r#n} < 0 ? 0 : ${_r#n}))
}
