# What a job's subshell runs. This is no function, because a user's code must run outside any: inside one, `return` and
# `local` would mean something else, and bash would word its errors differently.
set +m
case $job_layout in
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
