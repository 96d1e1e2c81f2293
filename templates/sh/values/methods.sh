# shellcheck shell=sh
# Methods that text and lists both have.

method_includes() {
  local _sought="$2" _candidate=''
  case $1 in
    l*)
      eval "set -- ${1#l}"
      for _candidate; do
        ! is_equal "$_candidate" "$_sought" || { _r=btrue; return 0; }
      done
      _r=bfalse
      ;;
    *)
      _r=$2 && as_argument 'the argument of includes' || return
      case ${1#s} in *"$_r"*) _r=btrue ;; *) _r=bfalse ;; esac
      ;;
  esac
}

# method_index indexOf|lastIndexOf SELF VALUE [FROM]. Only text takes a FROM.
method_index() {
  local _which="$1" _sought="$3" _candidate='' _at=0 _found=-1
  case $2 in s*)
    _r=$3 && as_argument "the argument of $1" && text_method "$1" "${2#s}" "$_r" ${4+"$4"}
    return
    ;;
  esac
  eval "set -- ${2#l}"
  for _candidate; do
    if is_equal "$_candidate" "$_sought"; then
      _found=$_at
      [ "$_which" = lastIndexOf ] || break
    fi
    _at=$((_at + 1))
  done
  _r=n$_found
}

method_at() {
  case $1 in s*) text_method at "${1#s}" "$2"; return ;; esac
  member "$1" length
  member "$1" $(($2 < 0 ? $2 + ${_r#n} : $2))
}

method_slice() {
  local _whole="$1" _from="${2:-0}" _to="${3-}" _gathered=l _newly_gathered=''
  shift
  case $_whole in s*) text_method slice "${_whole#s}" "$@"; return ;; esac
  eval "set -- ${_whole#l}"
  _to=${_to:-$#}
  _from=$((_from < 0 ? _from + $# : _from)) _to=$((_to < 0 ? _to + $# : _to))
  for _whole; do
    [ "$_from" -gt 0 ] || [ "$_to" -le 0 ] || gather "$_whole"
    _from=$((_from - 1)) _to=$((_to - 1))
  done
  _r=$_gathered$_newly_gathered
}

method_concat() {
  local _whole="$1" _part=''
  shift
  for _part; do
    case ${_whole%"${_whole#?}"}$_part in
      ll*) _whole=$_whole${_part#l} ;;
      l*) append _whole "$_part" ;;
      *) _r=$_part; as_argument 'an argument of concat' || return; _whole=$_whole$_r ;;
    esac
  done
  _r=$_whole
}
