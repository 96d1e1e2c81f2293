# Reads requests until one starts a job that needs a subshell. Fails at the end of stdin, so that a job that was cut
# short never runs, and at a line that is no request, so that input which a job left unread is never taken for one.
receive_job() {
  forget_job
  while IFS= read -r request_line; do
    request_name=${request_line%% *} request_text=$earlier_text${request_line#* } earlier_text=''
    case $request_name in
      general) expect_general_job ;;
      shortcut) expect_simple_job ;;
      run:*)
        job_form=${request_name#run:} job_code=$request_text
        if [ "$job_form" != simple ] || ! run_without_subshell; then
          plan_job
          return 0
        fi
        forget_job
        ;;
      *) receive_field || return ;;
    esac
  done
  return 1
}

receive_field() {
  case $request_name in
    values | env | cwd | errexit | shell | input | stdin | log | folder) eval "job_$request_name=\$request_text" ;;
    +) earlier_text=$request_text$new_line ;;
    raw) receive_raw_line ;;
    frames) receive_frames ;;
    script) script_text=$request_text ;;
    store) store_script "$request_text" "$script_text" ;;
    *) [ -z "$request_line" ] ;;
  esac
}

forget_job() {
  job_code='' job_values='' job_env='' job_cwd='' job_errexit='' job_shell='' job_input=none job_stdin=''
  job_log='' job_folder='' job_prefix='' earlier_text=''
}

# For a line that is not ASCII. bash's `read` loses some bytes that are not valid in its locale, and changing that for
# every line would be slow.
receive_raw_line() {
  LC_ALL=C IFS= read -r earlier_text || return
  earlier_text=$request_text$earlier_text
}

# For text that is long, since `read` takes a system call for each byte. The full stop keeps the newlines at its end.
receive_frames() {
  probe_dd
  earlier_text=$(copy_frames && echo .) || return
  earlier_text=${earlier_text%.}
}

# Does what must be done outside the job's subshell, and chooses `job_layout` for subshell.sh:
#
#   direct    The job is the subshell.
#   bare      The same, for shell code that needs no preparing. A forked bash has to copy each page of memory that it
#             changes, so every function that it calls is slow.
#   nested    It is a child of the subshell, so that it leads no process group.
#   piped     It reads a pipe, which another process feeds.
#   detached  It outlives the subshell.
plan_job() {
  case $job_form:$job_input:$job_env$job_cwd$job_shell$job_log:$job_code$job_values in
    *setsid* | *\$\$* | *\$\{\$\}*) plan_any_job ;;
    code:none::*) job_layout=bare ;;
    *) plan_any_job ;;
  esac
}

plan_any_job() {
  case $job_form in
    stored) join_stored_scripts ;;
    text | bytes | compiled) save_script ;;
    code | function) [ -z "$job_shell" ] || eval "save_foreign_code $job_shell" ;;
  esac
  case ${job_log:+detached}:$job_input in
    :none | :channel | :last | :terminal) job_layout=direct ;;
    :frames)
      job_layout=piped
      probe_dd
      ;;
    :*) job_layout=piped ;;
    *) job_layout=detached ;;
  esac
  # In a process that leads its group, as a job's first does, setsid forks and reports success at once.
  case $job_layout:$job_shell$job_code$job_values in
    direct:*setsid*) job_layout=nested ;;
  esac
}

# Arguments: its name, and its text.
store_script() {
  case $1 in
    *[!A-Za-z0-9_]*) return 1 ;;
  esac
  eval "stored_script_$1=\$2"
}

# The job's code is the names of scripts that `store` has kept.
join_stored_scripts() {
  script_names=$job_code
  job_code=''
  for script_name in $script_names; do
    eval "job_code=\$job_code\$stored_script_$script_name\$new_line"
  done
}
