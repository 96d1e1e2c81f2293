# shellcheck shell=sh
# Asking for an input that has no value.

# ask_input FUNCTION [PRESET] asks until the answer fits. With nobody to ask, it says how to give the value.
ask_input() {
  local _question="${_input_label:-$_input_written}$_input_hint"
  [ -n "$_can_ask" ] || missing_input || return
  [ -z "$_input_description" ] || show_line 2 '' "$_input_description" ''
  eval "list_choices $_input_choices"
  if [ -n "${2-}" ]; then
    _r=$2
    as_text default && printable "$_r"
    [ -z "$_input_is_secret" ] || _r='***'
    _question="$_question [$_r]"
  fi
  [ -z "$_host" ] || { host_name "$_host" && _question="[$_r] $_question"; }
  case $_question in *[:?]) ;; *) _question=$_question: ;; esac
  while ask "$_question " "$_input_is_secret"; do
    eval "pick_choice \"\$_r\" $_input_choices"
    if [ -n "$_r" ]; then _r=s$_r; else _r=${2-}; fi
    ! accept_input "$1" "$_r" || return 0
    printable "$_error"
    show_line 31 '' "$_r" ''
  done
  return 1
}

# Numbering choices that are numbers would make "2" mean two things.
is_numbered() {
  case $_input_hint in *a,b*) return 1 ;; esac
  for _r; do
    case $_r in *[!0-9]*) ;; *) return 1 ;; esac
  done
}

list_choices() {
  local _choice='' _number=0
  for _choice; do
    _number=$((_number + 1))
    if is_numbered "$@"; then show_line 0 "  $_number) " "$_choice" ''; else show_line 0 '  - ' "$_choice" ''; fi
  done
}

pick_choice() {
  local _answer="$1"
  shift
  case $_answer in
    [1-9] | [1-9][0-9]) [ "$_answer" -gt "$#" ] || ! is_numbered "$@" || eval "_answer=\${$_answer}" ;;
  esac
  _r=$_answer
}

missing_input() {
  local _ways="${_input_spellings##* }" _choice='' _values=''
  eval "set -- $_input_choices"
  for _choice; do _values=${_values:+$_values|}$_choice; done
  [ -n "$_input_is_secret" ] || _ways="--var $_input_written=${_values:-VALUE}, $_ways"
  fail "input $_input_written${_input_label:+ ($_input_label)} has no value" "give it with $_ways or --var-file"
}
