# shellcheck shell=sh
# Changes that a dry run or a check has left unmade, and the steps that depend on them.

note_pending_change() {
  set_shared _has_planned 1
  [ -z "$_step_is_remote" ] || set_shared "_host_pending_${_acts_on:-0}" 1
}

# host_has_pending_change [HOST], by default the one that actions go to.
host_has_pending_change() { eval "[ -n \"\${_host_pending_${1:-${_acts_on:-0}}-}\" ]"; }

# Whether the place where the current action acts may not be as a real run would find it.
follows_pending_change() {
  if [ -n "$_step_is_remote" ]; then host_has_pending_change; else [ -n "$_has_planned" ]; fi
}

# depends_on WHAT: a check cannot tell more of the current action, for want of what an earlier change may bring.
depends_on() {
  log info "depends on an earlier change: $1"
  _has_no_output=1 _is_planned=1 _action_detail=$1
}

# fail_missing MESSAGE [HELP] is `fail`, for what an earlier change may bring.
fail_missing() {
  fail "$@"
  _error_kind=missing
  return 1
}
