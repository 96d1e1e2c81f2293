# shellcheck shell=sh
# `facts`, gathered when an expression first reads one. `_fact_2_os` holds a fact of host 2, and `_facts_fresh_2` names
# those that have been read since it last changed. start_facts gives the lists that src/program/facts.ts explains.

# start_facts READ CHANGING DEPLOYED
start_facts() {
  _facts_read=$1 _facts_changing=$2 _facts_deployed=$3
  _note_action=outdate_facts _forget_facts=forget_facts
}

read_fact() {
  local _fresh=''
  _r=''
  # A computed name such as "os arch" is among them too, but is no fact.
  is_among "$1" "$_facts_read" && [ "$1" = "${1% *}" ] || return 0
  performer contacts_machines && [ "$_host" != unknown ] || unknown "facts.$1" || return
  ! is_among "$1" "$_facts_deployed" || ! host_has_pending_change "${_host:-0}" || unknown "facts.$1" || return
  eval "_fresh=\${_facts_fresh_${_host:-0}-}"
  [ ! -e "$_tmp/facts-outdated.${_host:-0}" ] || { rm -f "$_tmp/facts-outdated.${_host:-0}"; _fresh=''; }
  if [ -z "$_fresh" ]; then
    gather_facts "$_facts_read" || return
  elif ! is_among "$1" "$_fresh"; then
    gather_facts "$1" || return
  fi
  eval "_r=\$_fact_${_host:-0}_$1"
}

builtin_facts() {
  local _fact_name='' _all_facts=t
  for _fact_name in $_facts_read; do
    read_fact "$_fact_name" || return
    [ -z "$_r" ] || append _all_facts "$_fact_name" "$_r"
  done
  _r=$_all_facts
}

# gather_facts 'NAME...'. It runs while an action is being put together, whose job it must leave as it is.
gather_facts() {
  local _job_on="${_host:-0}" _job_stdin='' _cwd='' _heard='' _on_message='' _own_transport='' _name=''
  ask_host '' _code_facts "__scc_facts='$1'; " || return
  for _name in $1; do keep_fact "$_name" ''; done
  run_awk "$_awk_fact_rows" "$_heard" || return
  set_shared "_facts_fresh_$_job_on" "$_fresh $1"
}

keep_fact() { set_shared "_fact_${_job_on}_$1" "$2"; }

# After an action that was performed on a host.
outdate_facts() {
  local _fresh='' _name='' _kept=' '
  performer makes_changes || return 0
  # The facts of a delegate may be in the variables of another branch.
  [ "$_acts_on" = "$_host" ] || { true >"$_tmp/facts-outdated.$_acts_on"; return 0; }
  eval "_fresh=\${_facts_fresh_${_host:-0}-}"
  [ -n "$_fresh" ] || return 0
  if [ -z "$_changed" ]; then
    case $_step_action:$_is_read_only in remote: | remote_sudo:) ;; *) return 0 ;; esac
    for _name in $_fresh; do is_among "$_name" "$_facts_changing" || _kept="$_kept $_name"; done
  fi
  set_shared "_facts_fresh_${_host:-0}" "$_kept"
}

# After a rollback, which changes hosts without an action.
forget_facts() {
  local _number=''
  for _number in 0 $_hosts; do
    eval "[ -z \"\${_facts_fresh_$_number-}\" ]" || set_shared "_facts_fresh_$_number" ''
  done
}
