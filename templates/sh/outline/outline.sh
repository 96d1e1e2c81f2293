# shellcheck shell=sh
# What needs an entry point's steps all at once: --list, --only, --skip and the plan in events. It is worked out from
# the scenario's outline when it is asked for, so that the script holds a procedure's steps only once.

# from_outline PROGRAM ENTRY [TEXT] runs one of this folder's awk programs on the steps of an entry point.
from_outline() {
  local _outline=''
  scenario_outline
  run_awk "$_awk_unicode$_awk_outline$1" "$_outline" "$2" "${3-}"
}

# list_steps ENTRY
list_steps() { from_outline "$_awk_step_list" "$1" && printf %s "$_r"; }

# list_steps_as_json ENTRY
list_steps_as_json() { from_outline "$_awk_step_list_json" "$1" && printf %s "$_r"; }
