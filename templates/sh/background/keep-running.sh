# shellcheck shell=sh
# A command with `ready`. It may end just as it is found ready, so the file `claimed` decides whose its outcome is: the
# step's, if the command's process makes that file, and the keeper's, if the step does.

# keep_running list|run [or_done]
keep_running() {
  _follow=start_and_keep _ready_scope=$1 _or_done=${2-}
  prefix_its_lines
}

# start_and_keep [OK_CODE...] returns when the command is ready.
start_and_keep() {
  local _keeper="$_in_keeper" _keeper_watch="$_in_keeper_watch" _key='' _process='' _probe_sought=''
  [ "$_ready_scope" = list ] || _keeper=$_first_keeper _keeper_watch=$_first_keeper_watch
  # An earlier attempt may have left the same command running.
  key_without_attempts
  number_for "kept $_r"
  _key=$_r
  stop_kept_commands key "$_key"
  start_kept_process "$@"
  until [ -e "$_tmp/$_watch.ready" ] || [ -e "$_tmp/$_watch.claimed" ] || aborted || ! kill -0 "$_process" 2>/dev/null; do
    pause_until "$_watch.ready $_watch.claimed" 1000
  done
  if [ -e "$_tmp/$_watch.ready" ] && ! aborted && claim_file "$_tmp/$_watch.claimed"; then
    echo "$_watch $_process ${_keeper% *} $_job_on $_key" >>"$_tmp/kept" || { join_early_end; fail_for_room; return; }
    take_output_so_far
  else
    join_early_end
  fi
}

# It is no child of this branch: it answers to its keeper.
start_kept_process() {
  local _children=''
  start_aside "$_watch" run_kept_command "$@"
  _process=$!
}

key_without_attempts() {
  local _rest="$_step_key"
  _r=''
  while :; do
    case $_rest in *~*#*) ;; *) break ;; esac
    _r=$_r${_rest%%~*} _rest=${_rest#*~*#}
    _rest=${_rest#"${_rest%%[!0-9]*}"}
  done
  _r=$_r$_rest
}

# The command has ended before it was ready, or the step must stop.
join_early_end() {
  true >"$_tmp/$_watch.stop"
  join_aside "$_watch" "$_process"
  _code=$_end_code _stderr_tail=$_end_stderr
  take_output_so_far
  _probe_sought=$(eval "$_ready_probe"; printf %s "$_probe_sought")
  if [ -z "$_code" ] && aborted; then
    [ -e "$_tmp/stop" ] || _help="scc was waiting for $_probe_sought"
    return 1
  elif first_fault; then
    _error=$_fault_message _help=$_fault_help _error_kind=$_fault_kind
    return 1
  fi
  [ -z "$_or_done" ] && [ ! -e "$_tmp/$_watch.ready" ] || return 0
  _code=''
  fail "the command ended before scc found $_probe_sought" 'if that is as good as ready, give `ready` an `or_done: true`'
}

# needs: cat
take_output_so_far() {
  local _stream=''
  for _stream in $_step_keeps; do
    [ -e "$_tmp/$_watch.$_stream" ] || continue
    keep_text "$_stream" "$(cat "$_tmp/$_watch.$_stream")"
    rm -f "$_tmp/$_watch.$_stream"
  done
}

# The command's own process. What the step reads of its output goes through files.
run_kept_command() {
  local _in_watch="$_keeper_watch $_watch.stop" _job_sink=pass_output_on _streams_read="$_step_keeps"
  local _step_keeps='' _step_record=''
  if follow_command "$@"; then end_as ok; else end_as failed; add_fault "$_code" "${_stderr_tail%"$_nl"}"; fi
  _end_code=$_code _end_stderr=$_stderr_tail
  if claim_file "$_tmp/$_watch.claimed"; then
    kill -URG "$_waiter"
  elif [ -n "$_was_stopped" ] || ! is_run_alive; then
    end_as ok
  elif first_fault; then
    fail_after_ready
  fi
}

pass_output_on() {
  case $_streams_read in *"$1"*) [ -e "$_tmp/$_watch.claimed" ] || printf %s "$2" >>"$_tmp/$_watch.$1" ;; esac
  output "$@"
}

fail_after_ready() {
  _fault_message="after it was ready, $_fault_message"
  if [ -n "$_step_is_allowed" ]; then
    log warn "$_fault_message"
    end_as ok
    return
  fi
  rewrite_first_fault
  _in_watch=$_watch.stop
  until aborted || ! is_run_alive; do
    raise_halt "$_keeper"
    pause 1000
  done
  [ -z "$_host" ] || set_shared "_host_status_$_host" failed
  # The step has finished once already, when it was ready.
  step_finished
}

# Its lines will come among those of later steps. A `parallel` has given it that prefix already.
prefix_its_lines() {
  local _name="${_step_name:-$_step_id}"
  case /$_in_prefix/ in */"$_name"/*) return 0 ;; esac
  _in_prefix=${_in_prefix:+$_in_prefix/}$_name
  first_line "$_in_prefix"
  _step_tag="[$_r] "
  [ -z "$_wants_events" ] || describe_step
  title_step
}
