# shellcheck shell=sh
# What actions change, or would. `_step_changes` lists the current step's.
_change_count=0 _wants_diffs='' _fails_on_change='' _changed_word=changed

# report_change WHAT [DIFF]
report_change() {
  local _lead='would change' _r=''
  ! performer makes_changes || _lead=change
  # The line starts with the current host's name.
  _lead=$_lead${_step_delegate:+ on $_step_delegate}
  _changed=true
  append _step_changes "$1"
  if shows_diffs; then log info "$_lead: $1" "${2-}"; else log info "$_lead: $1"; fi
}

shows_diffs() { [ -n "$_wants_diffs" ] || ! performer makes_changes; }

# show_diff TEXT
show_diff() {
  local _margin="${_step_tag-}  "
  indented "$1" "$_margin"
  say 1 0 "$_margin" "$_r"
}

# count_change [HOST]: one more action has changed something.
count_change() {
  _change_count=$((_change_count + 1))
  [ -z "${1-}" ] || eval "_host_changed_$1=\$((\${_host_changed_$1:-0} + 1))"
  note_change count_change "$@"
}

# With --fail-on-change, fails if an action would change something.
expect_no_change() {
  [ -n "$_fails_on_change" ] && [ "$_change_count" != 0 ] || return 0
  if [ "$_change_count" = 1 ]; then _r='1 action'; else _r="$_change_count actions"; fi
  fail "$_r would change something"
}
