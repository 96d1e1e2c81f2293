# shellcheck shell=sh
# Masking. `_secret_forms` has each way in which a secret may turn up, and has_secret is rewritten to look for them all.
_secrets='' _secret_forms='' _secret_form_count=0 _secret_patterns='' _long_secrets=''

has_secret() { return 1; }

add_secret() {
  [ -n "$1" ] || return 0
  local _r=''
  quote "$1"
  case $_secrets in *"$_mark$_r"*) return 0 ;; esac
  run_awk "$_awk_unicode$_awk_encode$_awk_secret_forms" "$1" && eval "add_secret_forms \"\$1\" ${_r#l}"
}

add_secret_forms() {
  local _form=''
  note_change add_secret_forms "$@"
  quote "$1"
  _secrets=$_secrets$_mark$_r
  shift
  for _form; do
    quote "$_form"
    case $_secret_patterns in *"|*$_r*"*) continue ;; esac
    _secret_forms="$_secret_forms $_r" _secret_patterns="$_secret_patterns|*$_r*"
    _secret_form_count=$((_secret_form_count + 1))
    case $_form in *"$_nl"*) _long_secrets="$_long_secrets $_r" ;; esac
  done
  [ -z "$_secret_patterns" ] || eval "has_secret() { case \$1 in ${_secret_patterns#?}) ;; *) return 1 ;; esac; }"
}

# secret_forms_after COUNT gives those that came after the first so many, as quoted words.
secret_forms_after() {
  eval "set -- $_secret_forms; shift $1"
  quote_all "$@"
}

add_secret_value() {
  local _whole="$1"
  case $1 in
    [sn]*) add_secret "${1#?}" ;;
    [lt]*)
      eval "set -- ${1#?}"
      while [ "$#" -gt 0 ]; do
        case $_whole in t*) shift ;; esac
        add_secret_value "$1"
        shift
      done
      ;;
  esac
}

# Secrets that overlap become one ***.
mask() {
  _r=$1
  has_secret "$1" || return 0
  eval "run_awk \"\$_awk_cover\" \"\$1\" $_secret_forms" || _r='***'
}

# A secret with a colour code inside, as `grep --color` makes, is whole again on a terminal. Such a line loses its codes.
mask_across_colours() {
  local _rest="$1" _visible=''
  while :; do
    case $_rest in *"$_escape"*) ;; *) break ;; esac
    _visible=$_visible${_rest%%"$_escape"*}
    after_terminal_code "${_rest#*"$_escape"}"
    _rest=$_r
  done
  _r=$1
  ! has_secret "$_visible$_rest" || mask "$_visible$_rest"
}

# Takes the text after an escape character, and gives it without the rest of that code. `[` starts a colour, and `]` a
# title or a link, which a bell or another code ends. Others are short, such as the `(B` of `tput sgr0`.
after_terminal_code() {
  case $1 in
    \[*) _r=${1#?*[@-~]} ;;
    \]*)
      _r=${1#"${1%%[[:cntrl:]]*}"}
      case $_r in "$_escape"* | "$_nl"*) ;; *) _r=${_r#?} ;; esac
      ;;
    *) _r=${1#*[0-~]} ;;
  esac
}

# True when more lines could make the end of this text a secret of several lines.
may_become_secret() {
  local _text="$1" _form='' _first=''
  eval "set -- $_long_secrets"
  for _form; do
    _first=${_form%%"$_nl"*}$_nl
    case $_text in *"$_first"*) case $_form in "$_first${_text##*"$_first"}"?*) return 0 ;; esac ;; esac
  done
  return 1
}
