# shellcheck shell=sh
# Commands that run on after their steps. Each has a process of its own, which may outlive the branch that started it, so
# they are listed in a file: `WATCH PID KEEPER HOST KEY_NUMBER`. A keeper is the list of steps that will stop them.
_in_keeper='' _in_keeper_watch='' _first_keeper='' _first_keeper_watch=''

# keeping COMMAND... runs a list of steps, and then stops the commands that it has left running.
keeping() {
  # The run's own process has others beside it from now on, and must take turns as a branch does.
  [ "$_branch" != 0 ] || local _branch="0.$((_serial += 1))"
  with_halt keep_commands_of "$@"
}

keep_commands_of() {
  local _in_keeper="$_halt" _in_keeper_watch="$_in_watch" _outcome='' _failures=''
  local _first_keeper="${_first_keeper:-$_halt}" _first_keeper_watch="${_first_keeper_watch:-$_in_watch}"
  "$@"
  outcome_code
  _outcome=$_r
  stop_kept_commands keeper "${_halt% *}" join_kept_command
  eval "$_outcome"
  [ -n "$_failures" ] || return 0
  _end_faults=$_failures$_end_faults _end_status=failed _end_value=''
  [ "$_end_exit" != 0 ] || _end_exit=''
}

join_kept_command() {
  join_aside "$@"
  _failures=$_failures$_end_faults
}

# stop_kept_commands keeper|host|key WANTED [COMMAND] stops them all at once, and waits for each with the command.
stop_kept_commands() {
  local _name='' _process='' _keeper='' _kept_on='' _key='' _chosen='' _each=''
  [ -s "$_tmp/kept" ] || return 0
  while read -r _name _process _keeper _kept_on _key; do
    case "$1 $2" in "keeper $_keeper" | "host $_kept_on" | "key $_key") ;; *) continue ;; esac
    [ -s "$_tmp/$_name.ended" ] || raise_halt "$_name.stop $_process"
    _chosen="$_chosen $_name:$_process"
  done <"$_tmp/kept"
  for _each in $_chosen; do "${3:-await_aside}" "${_each%:*}" "${_each#*:}"; done
}

stop_commands_on_host() { stop_kept_commands host "$1"; }
