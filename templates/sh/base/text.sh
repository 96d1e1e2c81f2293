# shellcheck shell=sh
# Text, without starting a process. These rules hold in the whole runtime:
#   - A function leaves its result in _r, since $(...) would cost a process.
#   - A function fails by `fail`, which leaves the message in `_error`. `fail ... || return` passes that on.
#   - A value starts with its type: s text, n number, b boolean, l list, t table. A missing value is empty.
#   - A list of words is kept in one variable, each word quoted, and read by `eval "set -- $words"`.
#   - A `local` is also seen by every function that is called from there.
_nl='
'
_tab='	'
# Parsed data spells these as variables inside its lists and tables. Backslashes before them would double at each level.
_dollar='$' _double_quote='"' _backslash=\\ _backquote='`'

quote() {
  case $1 in
    *\'*) replace_all "$1" "'" "'\\''"; _r="'$_r'" ;;
    *) _r="'$1'" ;;
  esac
}

# Words for `eval "set -- $_r"`, each after a space.
quote_all() {
  local _word='' _words=''
  for _word; do
    quote "$_word"
    _words="$_words $_r"
  done
  _r=$_words
}

# append VARIABLE WORD...
append() {
  local _appended="$1"
  shift
  quote_all "$@"
  eval "$_appended=\$$_appended\$_r"
}

# gather WORD... is `append` for a list that may be long. Adding to a text copies all of it, so this adds in two stages.
# The caller declares `_gathered` and `_newly_gathered` with `local`, and joins them at the end.
gather() {
  quote_all "$@"
  gather_text "$_r"
}

gather_text() {
  _newly_gathered=$_newly_gathered$1
  [ "${#_newly_gathered}" -lt 4000 ] || _gathered=$_gathered$_newly_gathered _newly_gathered=''
}

# As a person would type it: quoted only where it has to be.
quote_word() {
  case $1 in
    '' | *[!A-Za-z0-9_@%+=:,./-]*) quote "$1" ;;
    *) _r=$1 ;;
  esac
}

# replace_all TEXT FROM TO. The shell's own search takes quadratic time, so long text goes to awk.
replace_all() {
  local _rest="$1" _done=''
  case $1 in *"$2"*) ;; *) _r=$1; return 0 ;; esac
  if [ "${#1}" -gt 2000 ]; then
    run_awk 'function main() { give(replaced(A[1], A[2], A[3])) }' "$@"
    return
  fi
  while :; do
    case $_rest in *"$2"*) ;; *) break ;; esac
    _done=$_done${_rest%%"$2"*}$3
    _rest=${_rest#*"$2"}
  done
  _r=$_done$_rest
}

trim_blanks() {
  _r=$1
  while :; do
    case $_r in
      [[:space:]]*) _r=${_r#?} ;;
      *[[:space:]]) _r=${_r%?} ;;
      *) return 0 ;;
    esac
  done
}

without_last_newlines() {
  _r=$1
  while :; do
    case $_r in *"$_nl") _r=${_r%?} ;; *) return 0 ;; esac
  done
}

canonical_name() { replace_all "$1" - _; }

# is_among WORD 'WORDS WITH SPACES BETWEEN'
is_among() {
  case " $2 " in *" $1 "*) return 0 ;; esac
  return 1
}

# run_awk PROGRAM TEXT... The texts travel on a pipe. The program's main() finds them in A, and prints shell code.
# needs: awk
run_awk() {
  local _program="$1" _argument='' _answer=''
  shift
  _answer=$(
    trap '' INT TERM HUP
    for _argument; do printf '%s\001%s\001' "$_argument" "$_mark"; done |
      awk -v MARK="$_mark" "$_awk_common$_program"
  ) || fail 'awk failed' || return
  eval "$_answer"
}

# fail MESSAGE [HELP]
fail() {
  _error=$1 _help=${2-} _error_kind='' _unknown=''
  return 1
}

# suggest WORD FALLBACK CANDIDATE... gives the help for a misspelling.
suggest() { run_awk "$_awk_nearest" "$@"; }
