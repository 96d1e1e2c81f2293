# shellcheck shell=sh
# Regular expressions. The compiler turns each into a small program, since those of sed and awk mean something else.

# regex_method NAME TEXT PATTERN [ARGUMENT]. A pattern is `FLAGS GROUPS INSTRUCTION...`, or `=` and plain text.
regex_method() { run_awk "$_awk_unicode$_awk_matcher$_awk_substitution$_awk_regex" "$@"; }

# replace_by_function replace|replaceAll TEXT PATTERN FUNCTION
replace_by_function() {
  local _function="$4" _replaced=s _piece=''
  regex_method "$1" "$2" "$3" || return
  eval "set -- ${_r#l}"
  for _piece; do
    case $_piece in
      l*) eval "\"\$_function\" ${_piece#l}" && as_text 'a replacement' || return ;;
      *) _r=${_piece#s} ;;
    esac
    _replaced=$_replaced$_r
  done
  _r=$_replaced
}

# In a replacement only what the scenario spells out may refer to a group.
plain_replacement() { replace_all "$1" '$' '$$'; }
