# shellcheck shell=sh
# A step's variables and surroundings, kept for a deed. By the time of a rollback its branch may have ended.

save_frame() {
  local _name='' _depth=0 _frame=''
  for _name in _step _step_id _step_key _step_label _step_source _step_parts _host _acts_on _cwd _in_scope _in_depth \
    _in_env _in_env_saved _in_pinned _in_call _in_trail _in_item _in_prefix _in_margin _in_party _in_party_trail \
    _in_host_trail _in_outer_items _in_delegate _in_turns; do
    save_variable "$_name"
  done
  while [ "$_depth" -le "$_in_depth" ]; do
    save_variable "_slots_$_depth"
    eval "set -- \${_slots_$_depth-}"
    for _name; do
      # The file's own, and the hosts', come out the same whenever they are worked out.
      eval "_r=\$$_name"
      case $_name=$_r in _v0h0h* | _v0_*=@*) ;; *) save_variable "$_name" ;; esac
    done
    _depth=$((_depth + 1))
  done
  printf %s "$_frame" >"$_tmp/frame.$_deed" 2>/dev/null || fail "cannot write in $_tmp" 'free some space, or set TMPDIR'
}

save_variable() {
  eval "quote \"\${$1-}\""
  _frame="$_frame$1=$_r$_nl"
}

# in_saved_frame COMMAND... leaves its outcome. A branch keeps the old variables from replacing today's.
in_saved_frame() { with_branches await_saved_frame "$@" || end_failed; }

await_saved_frame() {
  start_branch 0 enter_saved_frame "$@"
  await_branch
}

enter_saved_frame() {
  while [ "$_in_depth" -gt 0 ]; do
    eval "unset _slots_$_in_depth \${_slots_$_in_depth-}"
    _in_depth=$((_in_depth - 1))
  done
  # shellcheck disable=SC1090
  . "$_tmp/frame.$_deed"
  _fork_depth=-1 _in_rollbacks='' _in_unrecorded=1 _in_cleanup=''
  in_scope b "$@"
  _in_env_log=''
}
