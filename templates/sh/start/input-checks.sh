# shellcheck shell=sh
# The checks of an input. Each takes the value in _r, and leaves it there with its type. No message shows a secret.

input_fault() { fail "$_input_path $1${_input_origin:+ (from $_input_origin)}" "${2-}"; }

# input_must WANTED VALUE [HELP]
input_must() {
  case $2 in
    l*) _r='a list' ;;
    t*) _r='an object' ;;
    s*) if [ "${#2}" -gt 201 ]; then _r="this text of $((${#2} - 1)) characters"; else json_string "${2#s}"; fi ;;
    *) _r=${2#?} ;;
  esac
  if [ -n "$_input_is_secret" ]; then input_fault "must $1"; else input_fault "must $1, not $_r" "${3-}"; fi
}

input_present() { [ -n "$_r" ] || input_fault 'has no value'; }

input_text() {
  case $_r in [lt]*) input_must "be $1" "$_r" ;; *) _r=s${_r#?} ;; esac
}

input_home() {
  expand_home "${_r#s}"
  _r=s$_r
}

input_boolean() {
  set -- "$_r"
  trim_blanks "${1#s}"
  case $_r in
    [yY]) _r=btrue ;;
    [nN]) _r=bfalse ;;
    *) to_boolean "$1" '' || input_must 'be true or false' "$1" ;;
  esac
}

# input_number is_whole|is_decimal WANTED keeps the number as it was spelled, but turns 0x10 or 1_000 into decimal.
input_number() {
  in_decimal "$_r"
  set -- "$1" "$2" "$_r"
  # Some programs write each number of a file as 3.0 or 1e3.
  case $1:$3 in is_whole:n*[.eE]*) is_decimal "${3#n}" && is_whole "$_r" && set -- "$1" "$2" "n$_r" ;; esac
  case $3 in [sn]*) "$1" "${3#?}" ;; *) false ;; esac || input_must "be $2" "$3" || return
  trim_blanks "${3#?}"
  _r=n$_r
}

input_choice() {
  local _value="$_r" _choice='' _all=''
  for _choice; do
    case $_value in n*) is_equal "$_value" "n$_choice" ;; *) [ "${_value#?}" = "$_choice" ] ;; esac &&
      _r=$_value && return
    _all=${_all:+$_all, }$_choice
  done
  [ -z "$_input_is_secret" ] || _all='its choices'
  suggest "${_value#?}" '' "$@"
  input_must "be one of $_all" "$_value" "$_r"
}

# input_pattern SOURCE PATTERN
input_pattern() {
  set -- "$1" "$2" "$_r"
  regex_method test "${3#?}" "$2" || return
  [ "$_r" = btrue ] || input_must "match $1" "$3" || return
  _r=$3
}

# input_bound least|most BOUND [UNIT]
input_bound() {
  local _value="$_r" _amount=''
  case $_value in
    l*) member "$_value" length ;;
    [sb]*) count_characters "${_value#?}" ;;
  esac
  _amount=$_r
  compare_numbers "${_amount#n}" "$2" || return
  case $1:$_r:${3-} in
    least:-1: | most:1:) input_must "be at $1 $2" "$_amount" ;;
    least:-1:* | most:1:*) input_must "have at $1 $2 $3" "$_amount" ;;
    *) _r=$_value ;;
  esac
}

# In UTF-8, only the later bytes of a character lie between 0200 and 0277.
count_characters() {
  run_awk 'function main(  text) { text = A[1]; gsub(/[\200-\277]/, "", text); give("n" length(text)) }' "$1"
}

# Data stays as it is. Text that was typed, not read from a file, is the JSON that it spells, if any.
input_any() {
  set -- "$_r"
  case $_input_origin in --var | SCC_VAR_*) ;; *) return 0 ;; esac
  case $1 in sTrue) _r=btrue ;; sFalse) _r=bfalse ;; *) read_json "${1#s}" || return ;; esac
  _r=${_r:-$1}
}

input_list() {
  local _value="$_r" _rest='' _items=l
  trim_blanks "${_value#s}"
  case $_value:$_r in
    l*) _r=$_value ;;
    t*) _r='' ;;
    s*)
      case $_r in
        \[*) read_json "$_r" || return ;;
        *)
          _rest=${_r:+$_r,}
          while [ -n "$_rest" ]; do
            trim_blanks "${_rest%%,*}"
            append _items "s$_r"
            _rest=${_rest#*,}
          done
          _r=$_items
          ;;
      esac
      ;;
    *) make_list "$_value" ;;
  esac
  [ -n "$_r" ] || input_must 'be a list' "$_value" 'write a list as a,b,c or as JSON: ["a", "b"]'
}

# input_items FUNCTION
input_items() {
  local _check_item="$1"
  list_each map "$_r" input_item
}

input_item() {
  local _input_path="${_input_path}[${2#n}]"
  _r=$1
  "$_check_item"
}

input_object() {
  set -- "$_r"
  case $1 in s*) read_json "${1#s}" || return ;; esac
  case $_r in t*) ;; *) input_must 'be an object' "$1" 'write it as JSON: {"key": "value"}' ;; esac
}

# input_fields NAME FUNCTION...
input_fields() {
  local _given_fields=t _object=t _names='' _outer_path="$_input_path" _input_path="$_input_path" _value="$_r"
  eval "canonical_fields ${_value#t}"
  while [ "$#" -gt 0 ]; do
    _input_path=$_outer_path.$1
    canonical_name "$1"
    _names="$_names $_r"
    member "$_given_fields" "$_r"
    "$2" || return
    [ -z "$_r" ] || append _object "$1" "$_r"
    shift 2
  done
  _input_path=$_outer_path
  eval "set -- ${_given_fields#t}"
  while [ "$#" -gt 0 ]; do
    [ -z "$_input_is_secret" ] && _r="no field $1" || _r='an unknown field'
    is_among "$1" "$_names" || input_fault "has $_r" "its fields:$_names" || return
    shift 2
  done
  _r=$_object
}

canonical_fields() {
  while [ "$#" -gt 0 ]; do
    canonical_name "$1"
    append _given_fields "$_r" "$2"
    shift 2
  done
}
