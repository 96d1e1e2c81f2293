# shellcheck shell=sh
# A value is text whose first letter is its type: sTEXT, n12, btrue, l 'sa' 'n1' (a list), t 'key' 'sa' (a table).
# The empty text is a missing value. The as_ functions turn the value in _r into plain text, or fail.

# misfit WHAT WANTED VALUE [HELP]
misfit() {
  [ -n "$3" ] || fail "$1 has no value" 'if it may be missing, give it a fallback with `??`' || return
  sketch "$3"
  fail "$1 must be $2, but it is $_r" "${4-}"
}

# Text is shown whole or not at all, since a secret that was cut could not be masked.
sketch() {
  case $1 in
    l*) _r='a list' ;;
    t*) _r='a table' ;;
    s*[[:cntrl:]]*) _r="a text of $((${#1} - 1)) characters" ;;
    s*) _r="the text \"${1#s}\""; [ "${#1}" -le 81 ] || _r="a text of $((${#1} - 1)) characters" ;;
    *) _r=${1#?} ;;
  esac
}

as_text() {
  case $_r in
    [snb]*) _r=${_r#?} ;;
    [lt]*) value_json "$_r" ;;
    *) misfit "\`$1\`" text '' ;;
  esac
}

# Unlike a hole in a template, an argument that is to be text takes no list or table.
as_argument() {
  case $_r in [snb]*) _r=${_r#?} ;; *) misfit "\`$1\`" text "$_r" ;; esac
}

as_condition() {
  case $_r in b*) ;; *) misfit "\`$1\`" 'true or false' "$_r" 'compare it, as in `x === "yes"`' ;; esac
}

as_list() {
  case $_r in l*) ;; *) misfit "\`$1\`" 'a list' "$_r" ;; esac
}

as_table() {
  case $_r in t*) ;; *) misfit "\`$1\`" 'a table' "$_r" ;; esac
}

# as_present PART WHOLE
as_present() {
  [ -n "$_r" ] || fail "\`$1\` has no value, so \`$2\` cannot be read" 'if it may be missing, use `?.` and `??`'
}

# has_method TYPES METHOD WHAT. Parsed data may be of any type, and text must never be taken apart as a list.
has_method() {
  case $_r in ["$1"]*) ;; *) sketch "$_r"; fail "\`$3\` is $_r, which has no \`$2()\`" ;; esac
}

# as_filled WHAT HOLE FORM: an empty value must not widen a path.
as_filled() {
  local _filled="$_r"
  case $_r in
    '') misfit "\`$1\`" text ''; return ;;
    l?*) method_includes "$_r" s; [ "$_r" = btrue ] || { _r=$_filled; return 0; } ;;
    s | l) ;;
    *) return 0 ;;
  esac
  fail "\`$2\` is empty, which would change the path that it is part of; write $3 if it may be empty"
}

# truth COMMAND...
truth() {
  if "$@"; then _r=btrue; else _r=bfalse; fi
}

make_list() {
  quote_all "$@"
  _r=l$_r
}

# make_table KEY VALUE...: the keys differ.
make_table() {
  quote_all "$@"
  _r=t$_r
}

# table_put TABLE KEY VALUE. A key that is nowhere in its text is added without taking it apart.
table_put() {
  local _put_key="$2" _put_value="$3" _table=t _is_put=''
  quote "$2"
  case $1 in *" $_r "*) ;; *) _table=${1:-t} && append _table "$2" "$3" && _r=$_table && return ;; esac
  eval "set -- ${1#t}"
  while [ "$#" -gt 0 ]; do
    if [ "$1" = "$_put_key" ]; then
      append _table "$1" "$_put_value"
      _is_put=1
    else
      append _table "$1" "$2"
    fi
    shift 2
  done
  [ -n "$_is_put" ] || append _table "$_put_key" "$_put_value"
  _r=$_table
}

# member VALUE KEY
member() {
  local _wanted="$2"
  _r=''
  case $1:$2 in
    t*)
      eval "set -- ${1#t}"
      while [ "$#" -gt 0 ] && [ "$1" != "$_wanted" ]; do shift 2; done
      _r=${2-}
      ;;
    l*)
      eval "set -- ${1#l}"
      case $_wanted in
        length) _r=n$# ;;
        '' | *[!0-9]* | 0?* | ??????????*) ;;
        *) [ "$_wanted" -ge "$#" ] || eval "_r=\${$((_wanted + 1))}" ;;
      esac
      ;;
  esac
}

# `===`: lists and tables are compared by content.
is_equal() {
  [ "$1" != "$2" ] || return 0
  case ${1%"${1#?}"}${2%"${2#?}"} in
    nn) compare_numbers "${1#n}" "${2#n}" && [ "$_r" = 0 ] ;;
    ll) holds_all "$1" "$2" && member "$1" length && set -- "$_r" "$2" && member "$2" length && [ "$_r" = "$1" ] ;;
    tt) holds_all "$1" "$2" && holds_all "$2" "$1" ;;
    *) return 1 ;;
  esac
}

holds_all() {
  local _whole="$1" _other="$2" _at=0
  eval "set -- ${1#?}"
  while [ "$#" -gt 0 ]; do
    case $_whole in
      t*) member "$_other" "$1"; shift ;;
      *) member "$_other" "$_at" ;;
    esac
    is_equal "$1" "$_r" || return
    _at=$((_at + 1))
    shift
  done
}

is_unequal() { ! is_equal "$@"; }

type_of() {
  case $1 in
    s*) _r=sstring ;;
    n*) _r=snumber ;;
    b*) _r=sboolean ;;
    '') _r=sundefined ;;
    *) _r=sobject ;;
  esac
}

is_truthy() {
  case $1 in '' | s | bfalse) return 1 ;; n*) is_unequal "$1" n0 ;; esac
}

# to_boolean VALUE WHAT
to_boolean() {
  trim_blanks "${1#[snb]}"
  case $_r in
    [Tt][Rr][Uu][Ee] | [Yy][Ee][Ss] | [Oo][Nn] | 1) _r=btrue ;;
    [Ff][Aa][Ll][Ss][Ee] | [Nn][Oo] | [Oo][Ff][Ff] | 0) _r=bfalse ;;
    *) misfit "$2" 'true or false' "$1" ;;
  esac
}

call_boolean() {
  case $1 in
    s*) ! to_boolean "$1" '' || [ "$_r" = btrue ] || fail "\`Boolean\` would be true for \"${1#s}\"" 'compare the text' || return ;;
  esac
  truth is_truthy "$1"
}
