# shellcheck shell=sh
# run_prompt FUNCTION: a given value, or else an answer, or else the default.
run_prompt() {
  local _preset=''
  read_input "$1"
  if given_value; then
    begin_harmless "$_input_written is given by $_given_origin" && accept_input "$1" "$_given_value" "$_given_origin"
  else
    begin_looking "ask for $_input_written" || return
    [ -z "$_input_has_default" ] || { "$1" default && _preset=$_r; } || return
    read_input "$1"
    if [ -z "$_can_ask" ] && [ -n "$_preset$_input_is_optional" ]; then
      accept_input "$1" "$_preset" 'its default'
    else
      ask_input "$1" "$_preset"
    fi
  fi && set_output "$_input_slot" "$_r"
}
