# shellcheck shell=sh
# Jinja's filters of text. jinja.sh describes the values.

# jinja_replace TEXT OLD NEW
jinja_replace() {
  [ "$2" != s ] || beyond_shell 'this replaces the empty text' || return
  replace_all "${1#s}" "${2#s}" "${3#s}" && _r=s$_r
}

# jinja_center TEXT WIDTH. Of an odd gap, Python puts the larger half first if the width is odd too.
jinja_center() {
  local _width='' _gap='' _before=''
  jinja_whole "$2" && _width=${_r#n} && jinja_length "$1" || return
  _gap=$((_width - ${_r#n}))
  _before=$((_gap / 2 + (_gap & _width & 1)))
  [ "$_gap" -gt 0 ] || { _r=$1; return 0; }
  _r=$(printf "s%${_before}s%s%$((_gap - _before))s." '' "${1#s}" '')
  _r=${_r%.}
}

# jinja_indent TEXT WIDTH FIRST BLANK
jinja_indent() {
  local _rest="${1#s}$_nl" _margin="$2" _line='' _indented=s _is_first=1
  case $2 in s*) ;; *) jinja_repeat 's ' "$2" && _margin=$_r || return ;; esac
  case $1 in *"$_cr"*) replace_all "$_rest" "$_cr$_nl" "$_nl" && replace_all "$_r" "$_cr" "$_nl" && _rest=$_r ;; esac
  while [ -n "$_rest" ]; do
    _line=${_rest%%"$_nl"*} _rest=${_rest#*"$_nl"}
    if [ -n "$_is_first" ]; then
      [ "$3" = bfalse ] || _line=${_margin#s}$_line
    else
      { [ -z "$_line" ] && [ "$4" = bfalse ]; } || _line=${_margin#s}$_line
      _line=$_nl$_line
    fi
    _indented=$_indented$_line _is_first=''
  done
  _r=$_indented
}

# Python's `shlex.quote`.
jinja_quote() {
  case $1 in
    s | *[!A-Za-z0-9_@%+=:,./-]*) replace_all "${1#s}" "'" "'\"'\"'" && _r="s'$_r'" ;;
    *) _r=$1 ;;
  esac
}
