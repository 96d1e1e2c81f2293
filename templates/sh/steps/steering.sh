# shellcheck shell=sh
# `print`, `exit`, `assert` and `prompt`.

# run_print STREAM TEXT
run_print() {
  begin_action "${_dry_run:+$2}" || return
  case $2 in *"$_nl") output "$1" "$2" ;; *) output "$1" "$2$_nl" ;; esac
}

# run_exit VALUE [MESSAGE]
run_exit() {
  to_integer "$1" 'the exit code' 0 255 || return
  set -- "$_r" "${2-}"
  begin_action "exit $1" || return
  [ -z "$2" ] || output stderr "$2$_nl"
  _exit=$1
}

# unmet SOURCE starts the explanation of a condition that is false, and `compared` adds a value to it.
unmet() { _unmet="${_unmet:+$_unmet$_nl}\`$1\` is false"; }

compared() {
  case $_unmet in *"$_nl  $1 is "*) return 0 ;; esac
  if [ -n "$_r" ]; then value_json "$_r"; else _r=missing; fi
  # Masked before it is cut, since half a secret would not be recognised.
  mask "$_r"
  [ "${#_r}" -le 400 ] || _r=$(printf %.400s… "$_r")
  _unmet="$_unmet$_nl  $1 is $_r"
}

# run_prompt FUNCTION: a given value, or else an answer, or else the default.
run_prompt() {
  local _preset=''
  read_input "$1"
  if given_value; then
    begin_harmless "$_input_written is given by $_given_origin" && accept_input "$1" "$_given_value" "$_given_origin"
  else
    begin_action "ask for $_input_written" || return
    [ -z "$_input_has_default" ] || { "$1" default && _preset=$_r; } || return
    read_input "$1"
    if [ -z "$_can_ask" ] && [ -n "$_preset$_input_is_optional" ]; then
      accept_input "$1" "$_preset" 'its default'
    else
      ask_input "$1" "$_preset"
    fi
  fi && set_output "$_input_slot" "$_r"
}
