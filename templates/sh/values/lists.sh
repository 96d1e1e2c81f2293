# shellcheck shell=sh
# Methods of lists. An arrow function is a shell function that takes values and leaves one in _r.
# One that wants the whole list finds it in `_walked_list`, since passing it would copy it for each item.

# list_each map|flatMap|filter|some|every|find|findIndex|findLast|findLastIndex LIST FUNCTION
list_each() {
  local _method="$1" _walked_list="$2" _function="$3" _element='' _at=-1 _result='' _gathered=l _newly_gathered=''
  case $1 in some) _result=bfalse ;; every) _result=btrue ;; *Index) _result=n-1 ;; esac
  eval "set -- ${2#l}"
  for _element; do
    _at=$((_at + 1))
    "$_function" "$_element" "n$_at" || return
    case $_method:$_r in
      flatMap:l*) gather_text "${_r#l}" ;;
      map:* | flatMap:*) gather "$_r" ;;
      every:bfalse | some:btrue) return 0 ;;
      filter:btrue) gather "$_element" ;;
      find:btrue) _r=$_element; return 0 ;;
      findIndex:btrue) _r=n$_at; return 0 ;;
      findLast:btrue) _result=$_element ;;
      findLastIndex:btrue) _result=n$_at ;;
      *) as_condition "the function of $_method" || return ;;
    esac
  done
  case $_method in map | flatMap | filter) _r=$_gathered$_newly_gathered ;; *) _r=$_result ;; esac
}

# list_reduce 1|-1 LIST FUNCTION [FIRST]
list_reduce() {
  local _stride="$1" _walked_list="$2" _function="$3" _result="${4-}" _has_result="${4+1}" _element='' _at=0
  _r=$2
  [ "$1" = 1 ] || list_reverse "$2"
  eval "set -- ${_r#l}"
  [ "$_stride" = 1 ] || _at=$(($# - 1))
  for _element; do
    _r=$_element
    [ -z "$_has_result" ] || "$_function" "$_result" "$_element" "n$_at" || return
    _result=$_r _has_result=1 _at=$((_at + _stride))
  done
  _r=$_result
  [ -n "$_has_result" ] || fail '`reduce` failed: Reduce of empty array with no initial value'
}

list_reverse() {
  local _at='' _gathered=l _newly_gathered=''
  eval "set -- ${1#l}"
  _at=$#
  while [ "$_at" -gt 0 ]; do
    eval "gather \"\${$_at}\""
    _at=$((_at - 1))
  done
  _r=$_gathered$_newly_gathered
}

list_join() {
  local _between="${2-,}" _gap='' _gathered=s _newly_gathered=''
  eval "set -- ${1#l}"
  for _r; do
    as_text 'an item of the list' || return
    gather_text "$_gap$_r"
    _gap=$_between
  done
  _r=$_gathered$_newly_gathered
}

list_flat() {
  local _levels="${2:-1}" _element='' _gathered=l _newly_gathered=''
  eval "set -- ${1#l}"
  for _element; do
    case $((_levels > 0))$_element in
      1l*) list_flat "$_element" $((_levels - 1)); gather_text "${_r#l}" ;;
      *) gather "$_element" ;;
    esac
  done
  _r=$_gathered$_newly_gathered
}

list_entries() { list_each map "$1" index_and_item; }

index_and_item() { make_list "$2" "$1"; }

# list_sort LIST [FUNCTION]: a stable merge sort.
list_sort() {
  local _whole="$1" _function="${2:-natural_order}" _left=''
  eval "set -- ${1#l}"
  _r=$_whole
  [ "$#" -gt 1 ] || return 0
  method_slice "$_whole" 0 $(($# / 2)) && list_sort "$_r" "$_function" || return
  _left=$_r
  method_slice "$_whole" $(($# / 2)) && list_sort "$_r" "$_function" && merge_sorted "$_left" "$_r"
}

merge_sorted() {
  local _left="$1" _element='' _gathered=l _newly_gathered=''
  eval "set -- ${2#l}"
  eval "for _element in ${_left#l}; do
    while [ \"\$#\" -gt 0 ]; do
      \"\$_function\" \"\$_element\" \"\$1\" && as_number 'the order' || return
      case \$_r in -* | 0) break ;; esac
      gather \"\$1\"
      shift
    done
    gather \"\$_element\"
  done"
  for _element; do gather "$_element"; done
  _r=$_gathered$_newly_gathered
}

# dash, bash and ash all compare bytes here, since the locale is C.
# shellcheck disable=SC3012
natural_order() {
  case ${1%"${1#?}"}${2%"${2#?}"} in
    ss) if [ "$1" \> "$2" ]; then _r=n1; else _r=n0; fi ;;
    nn) compare_numbers "${1#n}" "${2#n}" && _r=n$_r ;;
    *) fail 'only a list of numbers or of text can be sorted without a function' ;;
  esac
}

is_list() {
  case $1 in l*) _r=btrue ;; *) _r=bfalse ;; esac
}
