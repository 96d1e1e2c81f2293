# shellcheck shell=sh
# A command with `ready`, `broken` or `log`. Its files in $_tmp start with `_watch`. The flags among them are `over`,
# once it has ended; `succeeded`; `ready`; and `halt.` before the name, which stops it.

# watching FUNCTION COMMAND... The function sets `_ready_probe`, `_broken_probe` and `_log`, and the command is the
# step's action, which comes back through `_around_job`.
watching() {
  local _probe='' _ready_probe='' _broken_probe='' _log='' _ready_reads_output='' _broken_reads_output=''
  local _follow=follow_command _ready_scope='' _or_done='' _in_prefix="$_in_prefix" _was_stopped=''
  local _watch="watch.$_branch.$((_serial += 1))" _waiter="$_pid" _around_job=run_under_watch
  "$1" || return
  shift
  "$@"
}

log_to() { resolve_path "$_start_folder" "$1"; ! performer makes_changes || _log=$_r; }

# run_under_watch [OK_CODE...]
# needs: mkdir
run_under_watch() {
  local _around_job=''
  [ -z "$_log" ] || { mkdir -p "${_log%/*}/" && true >>"$_log"; } 2>/dev/null || fail "cannot write the log $_log" || return
  "$_follow" "$@"
}

# follow_command [OK_CODE...] runs it to its end, beside a process for each probe. It sets `_was_stopped` if that is
# all that it failed for.
follow_command() {
  local _runner="$_pid" _in_watch="$_in_watch halt.$_watch" _on_shown=copy_shown_output _is_lost=''
  local _ready_lookout='' _broken_lookout='' _raise_cause=''
  [ -z "$_ready_probe" ] || { start_aside "$_watch.ready-lookout" look_out ready "$_ready_probe"; _ready_lookout=$!; }
  [ -z "$_broken_probe" ] || { start_aside "$_watch.broken-lookout" look_out broken "$_broken_probe"; _broken_lookout=$!; }
  if perform_command "$@"; then
    true >"$_tmp/$_watch.succeeded"
  else
    note_cause
    [ -n "$_code" ] || ! aborted || _was_stopped=1
  fi
  show_held_output
  true >"$_tmp/$_watch.over"
  [ -z "$_is_lost" ] || fail "cannot write $_is_lost" || note_cause
  [ -z "$_ready_lookout" ] || join_lookout ready "$_ready_lookout"
  [ -z "$_broken_lookout" ] || join_lookout broken "$_broken_lookout"
  rm -f "$_tmp/$_watch.output"
  [ -z "$_raise_cause" ] || { eval "$_raise_cause"; return 1; }
}

# Keeps the current error, to be raised again.
note_cause() {
  quote_all "$_error" "$_help"
  _raise_cause="fail$_r; _error_kind=$_error_kind" _was_stopped=''
}

join_lookout() {
  join_aside "$_watch.$1-lookout" "$2"
  first_fault || return 0
  _error=$_fault_message _help=$_fault_help _error_kind=$_fault_kind _code=''
  note_cause
}

# copy_shown_output TEXT. What a command prints while it is being stopped says nothing of its health.
copy_shown_output() {
  local _r='' _error='' _help='' _error_kind='' _unknown=''
  case $1 in *"$_nl") ;; *) set -- "$1$_nl" ;; esac
  [ -z "$_log" ] || { write_text "$1" >>"$_log"; } 2>/dev/null || lose_output "the log $_log"
  is_output_wanted && ! aborted || return 0
  { write_text "$1" >>"$_tmp/$_watch.output"; } 2>/dev/null || lose_output "in $_tmp"
}

is_output_wanted() {
  [ -n "$_broken_reads_output" ] || { [ -n "$_ready_reads_output" ] && [ ! -e "$_tmp/$_watch.ready" ]; }
}

lose_output() {
  _is_lost=$1
  raise_halt "halt.$_watch $_runner"
}
