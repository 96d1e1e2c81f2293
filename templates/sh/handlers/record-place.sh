# shellcheck shell=sh
# Where a step's notifications and keys are kept: on the host that it acts on, or else the server, or else this machine.

record_host_name() { host_name "${_acts_on:-0}"; }

# A dry run reaches no host, and a check none that only the real run could name.
can_ask_records() { performer contacts_machines && [ "$_acts_on" != unknown ]; }

# belongs_here NAME. Several hosts may be one machine, each with its own records. What a name left that is gone belongs
# to whoever finds it.
belongs_here() {
  local _number=''
  record_host_name
  [ "$_r" != "$1" ] || return 0
  for _number in $_hosts ${_has_server:+0}; do
    host_name "$_number"
    [ "$_r" != "$1" ] || return 1
  done
}

# ask_records SUDO VARIABLE [NAME TEXT]... gives each TEXT to the script as $__scc_NAME.
ask_records() {
  local _records_user="$1" _records_script="$2" _records_values='' _job_on="${_acts_on:-0}" _cwd=''
  [ -n "$_acts_on$_has_server" ] || _job_on=local
  record_host_name
  shift 2
  set -- scenario "${_product_name:-$_scenario}" host "$_r" "$@"
  while [ "$#" -gt 0 ]; do
    quote "$2"
    _records_values="${_records_values}__scc_$1=$_r; "
    shift 2
  done
  ask_host "$_records_user" "$_records_script" "$_records_values"
}

# Takes the first line out of `_heard`, into `_line`. False when there is none.
next_heard_line() {
  _line=${_heard%%"$_nl"*}
  [ "$_line" != "$_heard" ] && _heard=${_heard#*"$_nl"}
}

# keeping_outcome COMMAND...: if the command fails, that is added to how the step has ended.
keeping_outcome() { "$@" || add_fault; }
