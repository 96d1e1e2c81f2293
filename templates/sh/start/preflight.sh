# shellcheck shell=sh
# What an entry point's `preflight` part calls, before the first step.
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

# Under --local a remote step might make the file, and under --limit its step might have no host.
looks_for_sources() { performer contacts_machines && [ -z "$_local$_limit_hosts" ]; }
