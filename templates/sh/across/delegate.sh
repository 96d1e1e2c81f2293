# shellcheck shell=sh
# `delegate`. A turn at a host is named LEVEL.HOST: inside a step that has it already, the steps that ask for it again
# take turns among themselves, at the next level.
_reverse_in_turns=reverse_in_turns

# delegating alone|nested COMMAND... runs a step, with its cleanup and handlers, in its turn at its delegate.
# Two steps that each had a turn and waited for the other's would wait for ever. So a step that may need a second one is
# `nested`, and first takes the turn `nesting`: while it runs, every other holder of a turn is one that waits for nothing.
delegating() {
  local _acts_on="$_acts_on" _in_delegate="$_in_delegate" _new_turns=''
  if "$_step" delegate; then delegate_for "$_r"; else or_unknown && unknown_host "$_r"; fi || { never_began; return; }
  _acts_on=$_r
  [ "$1" = alone ] || want_turn nesting
  want_turn "$_acts_on"
  shift
  take_turns || { never_began; return; }
  local _in_turns="$_in_turns$_new_turns"
  show_delegate
  "$@"
  end_turns
}

# delegate_for SELECTOR gives its one host. --limit has no say in it.
delegate_for() {
  local _limit_hosts=''
  hosts_for "$1" || return
  # shellcheck disable=SC2086
  set -- $_r
  _r=${1-}
  case $# in
    1) ;;
    0) fail '`delegate` needs one host, and this selects none' ;;
    *) fail "\`delegate\` needs one host, and this selects $#" ;;
  esac
}

# expect_delegate SELECTOR, before the first step: the hosts in `_expected` give way to their delegate.
expect_delegate() {
  case $_expected in *[!\ ]*) _expected='' ;; *) return 0 ;; esac
  # A provider may add it later.
  delegate_for "$1" || { [ -n "$_has_providers" ]; return; }
  [ "$_r" = unknown ] || _expected=$_r
}

# want_turn NAME adds it to `_new_turns`.
want_turn() {
  local _turn_level=0
  while is_among "$_turn_level.$1" "$_in_turns"; do _turn_level=$((_turn_level + 1)); done
  _new_turns="$_new_turns $_turn_level.$1"
}

# Takes `_new_turns` in their order. If it is stopped first, it holds none.
take_turns() {
  local _wanted_turns="$_new_turns" _wanted_turn=''
  _new_turns=''
  for _wanted_turn in $_wanted_turns; do
    ! aborted && take_turn "delegate.$_wanted_turn" || { end_turns; _new_turns=''; return 1; }
    _new_turns="$_new_turns $_wanted_turn"
  done
}

end_turns() {
  local _held_turn=''
  for _held_turn in $_new_turns; do end_turn "delegate.$_held_turn"; done
}

# From now on the step is shown as acting on `_acts_on`.
show_delegate() {
  host_name "$_acts_on"
  _in_delegate=$_r _step_delegate=$_r _step_counts_for=$_acts_on
  [ -z "$_wants_events" ] || describe_step
  title_step
  note_delegate_use "$_acts_on"
}

# The closing table lists a host on which something has run, though no step may have selected it. A parent does this
# anew instead of taking over the status, since it may know by then that the host has failed.
note_delegate_use() {
  note_change note_delegate_use "$1"
  eval "_r=\${_host_status_$1:-untouched}"
  [ "$_r" != untouched ] || ! performer contacts_machines || _r='done'
  eval "_host_status_$1=\$_r"
}

# reverse_in_turns TURNS COMMAND... reverses a change with the turns in which it was made. After the second interrupt
# the command runs with none, since all that it then does is to say what is left undone.
reverse_in_turns() {
  local _new_turns='' _needed_turn='' _reversal_status=0
  for _needed_turn in $1; do is_among "$_needed_turn" "$_in_turns" || _new_turns="$_new_turns $_needed_turn"; done
  shift
  take_turns
  "$@" || _reversal_status=$?
  end_turns
  return "$_reversal_status"
}
