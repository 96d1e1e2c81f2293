# shellcheck shell=sh
# What an entry point's `check_early` part calls, before the first step.
_check_host=''

in_file_scope() {
  local _in_scope=b0
  "$@"
}

# The hosts in `_expected` are sure to be used.
check_hosts() {
  local _number=''
  performer contacts_machines && [ -n "$_check_host" ] || return 0
  for _number in $_expected; do "$_check_host" "$_number" || refuse_run; done
}

# look_for_source ID FUNCTION PLACE: refuses the run if the function does not find the step's local file.
look_for_source() {
  # Under --local a remote step might make the file, and under --limit its step might have no host.
  performer contacts_machines && [ -z "$_local$_limit_hosts" ] || return 0
  is_left_out "$_in_call$1" || "$2" || refuse_run "$3"
}
