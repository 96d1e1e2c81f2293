# shellcheck shell=sh
# Sequences written as tables. One sees the file and the host, and nothing of its caller's but `error`.

# in_callee_scope COMMAND...
in_callee_scope() {
  get_variable scc__error
  local _callers_error="$_r" _in_scope="H0h0h${_host:-0} b0"
  in_scope b with_callers_error "$@"
}

with_callers_error() {
  declare_variable scc__error "$_callers_error"
  "$@"
}

# run_call TABLE, of the values that `with` gives.
run_call() {
  local _with="$1"
  in_callee_scope with_own_env "$_step" sequence || return
  has_part outputs || return 0
  local _outputs=t _kept_stdout='' _returned="$_end_value"
  case $_returned in \?*) "$_step" unknown_outputs; return ;; esac
  if stops_run; then
    ! performer allows_unknown_values || "$_step" unknown_outputs
  else
    "$_step" outputs && _end_outputs=$_outputs
  fi
}

# take_inputs FUNCTION...: defaults may read one another, but a bad one must still fail before the first step.
take_inputs() {
  local _input='' _names=''
  for _input; do
    read_input "$_input"
    member "$_with" "$_input_name"
    case $_r in \?*) ;; *) _r="@passed_input $_input" ;; esac
    declare_variable "$_input_slot" "$_r"
    _names="$_names $_input_slot"
  done
  for _input in $_names; do get_variable "$_input" || [ -n "$_unknown" ] || return; done
}

passed_input() {
  read_input "$1"
  member "$_with" "$_input_name"
  if [ -z "$_r" ] && [ -n "$_input_has_default" ]; then default_input "$1"; else accept_input "$1" "$_r"; fi
}

# returns SLOT
returns() {
  _end_value=$1
  case $1 in \?*) _end_status=planned ;; esac
}

# returned_text [lines]
returned_text() {
  _r=$_returned
  case ${1-}:$_r in lines:l*) list_join "$_r" "$_nl" || return ;; esac
  as_text 'the value' && _kept_stdout=$_r _kept_stderr=$_r
}
