# shellcheck shell=sh
# Lets `changed_when` say whether a command that has come to its end changed anything.
judge_change() {
  [ -n "$_end_code" ] || return 0
  record_of
  in_scope i with_result "$_r" holds changed_when || { add_fault; return; }
  if [ "$_r" = btrue ]; then _changed=true; else _changed=''; fi
  _end_changed=$_changed
}

# with_result RECORD COMMAND...
with_result() {
  declare_variable scc__result "$1"
  shift
  "$@"
}
