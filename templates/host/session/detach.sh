# Starts the job's program in a session of its own, with its output in `job_log`, and returns at once. It outlives the
# step, so it removes its own script file.
start_detached() {
  enter_job
  anchor_path "$job_log"
  (: >>"$anchored_path") 2>/dev/null || refuse_job log
  if [ "$job_form" = compiled ] && [ -z "$script_folder" ]; then
    refuse_job program
  fi
  job_prefix=$(command -v setsid)
  trap '' HUP
  exec </dev/null >>"$anchored_path" 2>&1
  {
    if [ "$job_input" = none ]; then
      run_detached
    else
      feed_input | run_detached
    fi
    remove_script
  } &
}

run_detached() (
  prepare_program
  eval "$job_code"
)
