# shellcheck shell=sh
# `inventory(SELECTOR)`, which --limit does not narrow.

# Each host of a fleet may ask for the same list, so it is kept until a provider adds or removes a host.
call_inventory() {
  local _question=''
  [ -z "$_has_providers" ] || ! performer allows_unknown_values || unknown 'the inventory' || return
  number_for "inventory $1"
  _question=$_r
  if eval "[ \"\${_answered_for_$_question-none}\" != \"\$_hosts\" ]"; then
    describe_hosts "$1" || return
    set_shared "_answer_to_$_question" "$_r"
    set_shared "_answered_for_$_question" "$_hosts"
  fi
  eval "_r=\$_answer_to_$_question"
}

# describe_hosts SELECTOR. What a provider said of a host is its `details`, as JSON.
describe_hosts() {
  local _host='' _details='' _gathered=l _newly_gathered=''
  match_hosts "s$1" || return
  for _host in $_r; do
    host_field "$_host" details && { [ -z "$_r" ] || read_json "$_r"; } && _details=$_r && builtin_host || return
    [ -z "$_details" ] || table_merge "$_details" "$_r"
    gather "$_r"
  done
  _r=$_gathered$_newly_gathered
}
