# shellcheck shell=sh
# Python's values, for the Jinja templates that a shell bundle fills in. Each function takes and gives tagged values.
# Here the empty text is None, and uREASON is undefined. What only Node could get right fails, and says so.

# jinja_misfit VALUE WANTED shows no value, which may be a secret.
jinja_misfit() {
  case $1 in
    u*) fail "${1#u}" 'give it a value, or a fallback with `| default(…)`' ;;
    *) fail "this needs $2" ;;
  esac
}

# jinja_failed_at PLACE
jinja_failed_at() {
  _error="$1: $_error"
  return 1
}

# jinja_or_undefined VALUE REASON
jinja_or_undefined() { _r=${1:-u${2#s}}; }

jinja_nothing() { _r=s; }

jinja_is_defined() { truth [ "$1" = "${1#u}" ]; }

jinja_defined() {
  case $1 in u*) jinja_misfit "$1" ;; *) _r=$1 ;; esac
}

# jinja_has_type VALUE LETTERS
jinja_has_type() {
  case $1 in ["${2#s}"]*) _r=btrue ;; *) _r=bfalse ;; esac
}

jinja_truth() {
  jinja_defined "$1" || return
  case $1 in l | t) _r=bfalse ;; *) truth is_truthy "$1" ;; esac
}

# jinja_default VALUE FALLBACK WHEN_FALSE
jinja_default() {
  case $1 in u*) _r=$2; return 0 ;; esac
  jinja_truth "$3" || return
  [ "$_r" = bfalse ] || { jinja_truth "$1" && [ "$_r" = btrue ]; } || { _r=$2; return 0; }
  _r=$1
}

jinja_bool() {
  jinja_defined "$1" || return
  case $1 in
    '') ;;
    btrue | s[Yy][Ee][Ss] | s[Oo][Nn] | s1 | s[Tt][Rr][Uu][Ee]) _r=btrue ;;
    *) truth is_equal "$1" n1 ;;
  esac
}

jinja_text() {
  case $1 in s*) _r=$1 ;; *) jinja_misfit "$1" text ;; esac
}

jinja_separator() {
  jinja_text "$1" || return
  [ "$1" != s ] || fail 'the separator is empty'
}

# Python's `str`.
jinja_str() {
  case $1 in s*) _r=$1 ;; *) jinja_repr "$1" && _r=s$_r ;; esac
}

# Ansible prints None as nothing.
jinja_print() { jinja_str "${1:-s}"; }

# Leaves plain text.
jinja_repr() {
  local _whole="$1" _shown=''
  case $1 in
    u*) jinja_misfit "$1"; return ;;
    '') _r=None; return 0 ;;
    btrue) _r=True; return 0 ;;
    bfalse) _r=False; return 0 ;;
    n*) _r=${1#n}; return 0 ;;
    s*) jinja_quoted "${1#s}"; return ;;
    t*) jinja_dict "$1" || return ;;
  esac
  eval "set -- ${1#?}"
  while [ "$#" -gt 0 ]; do
    _shown=${_shown:+$_shown, }
    case $_whole in t*) jinja_quoted "$1" || return; _shown="$_shown$_r: "; shift ;; esac
    jinja_repr "$1" || return
    _shown=$_shown$_r
    shift
  done
  case $_whole in t*) _r="{$_shown}" ;; *) _r="[$_shown]" ;; esac
}

jinja_quoted() {
  local _mark="'"
  case $1 in *\"*) ;; *\'*) _mark='"' ;; esac
  replace_all "$1" \\ \\\\
  replace_all "$_r" "$_nl" '\n'
  replace_all "$_r" "$_tab" '\t'
  replace_all "$_r" "$_mark" "\\$_mark"
  case $_r in *[[:cntrl:]]*) beyond_shell 'this prints a list or a dict that holds a control character'; return ;; esac
  _r=$_mark$_r$_mark
}

# jinja_end_in_newlines TEXT COUNT
jinja_end_in_newlines() {
  local _rest="$1" _left="${2#n}"
  _r=$1
  while [ "$_left" -gt 0 ]; do
    case $_rest in *"$_nl") _rest=${_rest%?} ;; *) _r=$_r$_nl ;; esac
    _left=$((_left - 1))
  done
}
