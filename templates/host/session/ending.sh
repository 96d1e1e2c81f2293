# In the session's shell: the end of a job.

await_background_job() {
  set +m
  wait $!
  job_status=$?
  read_newest_pid
  # When the job itself is still the host's newest process, it has left nothing to look for.
  if [ "$newest_pid" = $! ] && [ -z "$script_folder" ]; then
    reopen_output
    say_on_both end "$job_status"
  else
    job_group=$! scan_after=$!
    end_job "$job_status"
  fi
  [ "$job_input" != last ] || exit 0
}

# Argument: its exit code.
end_foreground_job() {
  [ "$session_role" != terminal ] || exit "$1"
  end_job "$1"
  scan_after=$newest_pid
  [ "$job_input" != last ] || exit 0
}

# Says `end CODE`, and `left` if this shell must get no further job. Argument: the exit code.
end_job() {
  reopen_output
  # A detached job still needs its script.
  [ -z "$job_log" ] || script_folder=''
  remove_script
  if [ -n "$was_signalled" ] || has_lasting_leftovers; then
    say_on_both end "$1" left
  else
    say_on_both end "$1"
  fi
}

# The pause lets the last output of something like `exec > >(tee log)` arrive.
has_lasting_leftovers() {
  has_leftovers || return
  sleep 0.05
  has_leftovers
}

# A job may leave its output non-blocking, which would fail later writes and lose the message of its end. On Linux,
# opening the pipes anew undoes that.
reopen_output() {
  command exec >>/proc/self/fd/1 8>>/proc/self/fd/8
}
