# In the session's shell: the end of a job.

await_background_job() {
  set +m
  job_group=$! scan_after=$!
  wait $!
  end_job $?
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
  [ -z "$script_folder" ] || release_script
  if [ -n "$was_signalled" ] || { has_leftovers && still_has_leftovers; }; then
    say_on_both end "$1" left
  else
    say_on_both end "$1"
  fi
}

# A detached job still needs its script, and removes it itself.
release_script() {
  [ -n "$job_log" ] || remove_script
  script_folder=''
}

# The pause lets the last output of something like `exec > >(tee log)` arrive.
still_has_leftovers() {
  sleep 0.05
  has_leftovers
}

# A job may leave its output non-blocking, which would fail later writes and lose the message of its end. On Linux,
# opening the pipes anew undoes that.
reopen_output() {
  command exec >>/proc/self/fd/1 8>>/proc/self/fd/8
}
