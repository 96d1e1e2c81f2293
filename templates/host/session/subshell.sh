# What a job's subshell runs. This is no function, because inside one bash words its errors differently, and `declare`
# makes a local variable.
set +m
case $job_layout in
  bare)
    exec 2>&8 8>&- 7>&- </dev/null
    eval "$job_values"
    [ -z "$job_errexit" ] || stop_at_errors
    eval "$job_code"
    ;;
  direct)
    prepare_job
    eval "$job_code"
    ;;
  nested)
    (
      prepare_job
      eval "$job_code"
    )
    exit
    ;;
  piped)
    feed_input | {
      (
        prepare_job
        eval "$job_code"
      )
      finish_input $?
    }
    ;;
  detached) start_detached ;;
esac
