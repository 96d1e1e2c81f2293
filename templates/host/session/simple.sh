# The shortcut for simple commands: one program with fixed arguments, which means the same to every shell and cannot
# change the one that runs it. Forking bash costs more than most programs do, so such a command gets no subshell, and
# dash, which needs no fork to start a program, reads the requests while they last. All of this needs Linux.

# A request's first line says which kind of job follows, so the shell can change before any field has been read.
# `request_text` is the names in the job's `env`.
expect_simple_job() {
  for env_name in $request_text; do
    case $env_name in
      # A shell acts on these itself, and dash not as bash does.
      PATH | ENV | BASH* | IFS | OPTIND | LINENO | SHLVL | POSIXLY_CORRECT | SHELLOPTS | _*)
        expect_general_job
        return
        ;;
    esac
  done
  # Starting dash costs about what it saves on two programs.
  if [ "$programs_in_series" -ge 2 ]; then
    programs_in_series=0
    serve_from_inner_dash
  fi
}

expect_general_job() {
  programs_in_series=0
  case $session_role in
    first-dash) hand_over 'bash --norc' late-main ;;
    inner-dash) exit 0 ;;
  esac
}

# Job control gives dash a process group of its own. Unless dash hands the session back, bash ends with it.
serve_from_inner_dash() {
  set -m
  hand_over dash inner-dash "$BASH" 7>&- &
  set +m
  wait $! || exit
}

# Makes the shell that the controller reached the session's first, which saves starting another. Fails if it is unfit.
stay_in_dash() {
  if ! is_fit_to_stay || ! open_pipe; then
    exec 6<&- 7>&-
    return 1
  fi
  start_tee
  exec >&7
  relay_pids=$!
  open_pipe || exit
  start_tee >&2
  exec 8>&7 2>/dev/null 6<&- 7>&-
  session_role=first-dash
  set_up_dash bash "$process_group"
  # Its command line holds no tag, so stop.sh knows it by when it began.
  say_on_both ready $$ "$process_start" "$relay_pids,$!" "$PATH"
}

is_fit_to_stay() {
  # shellcheck disable=SC3013 # Where there is no -ef, this is no dash.
  [ /proc/$$/exe -ef /bin/dash ] && [ -z "$BASH_ENV" ] && [ -r /proc/loadavg ] && hash bash dash tee || return
  # Stopping a job freezes this shell, and with it a sudo or su right above, so it must be able to wake its parent.
  kill -0 "$PPID" || return
  # Jobs will share its process group, which must hold nothing but it and the sudo that the login shell became.
  read_process_group /proc/$$ || return
  [ "$process_group" = $$ ] || [ "$process_group $PPID" = "$login_pid $login_pid" ]
} 2>/dev/null

# Opens a pipe from descriptor 7 to 6 without a fork: dash makes one for a here-document, and Linux lets its other end
# be opened.
# shellcheck disable=SC2034 # `other_words` takes what is of no use; `_` may be in the jobs' environment.
open_pipe() {
  eval "exec 6<<END$new_line#${new_line}END" && [ -p /proc/$$/fd/6 ] &&
    command exec 7>/proc/$$/fd/6 && read -r other_words <&6
}

# A relay, as in relays.sh, in one process: `tee` goes on reading when the channel has gone.
start_tee() {
  (
    trap '' HUP INT TERM PIPE
    exec tee /dev/null
  ) <&6 2>/dev/null 6<&- 7>&- &
}

# Arguments: the name of bash, and the process group that this shell shares with its jobs.
set_up_dash() {
  bash_name=$1 job_group=$2
  reopen_output
  # A program may signal its whole group. This shell then lives to report the job's end.
  trap 'was_signalled=yes' TERM INT HUP
}

# Fails if the job must have a subshell after all.
run_without_subshell() {
  case $session_role:$has_dash:${job_code%% *} in
    *-dash:*:echo | *:yes:echo)
      eval "$job_values"
      eval "run_echo ${job_code#echo}"
      ;;
    *-dash:*:true | *:yes:true) say_on_both end 0 ;;
    *-dash:*:false | *:yes:false) say_on_both end 1 ;;
    *-dash:*)
      eval "$job_values"
      eval "run_from_dash $job_code"
      ;;
    *:yes:*)
      programs_in_series=$((programs_in_series + 1))
      return 1
      ;;
    *) return 1 ;;
  esac
  return 0
}

# As bash does it: dash's own `echo` reads backslashes and options in another way.
run_echo() {
  case $session_role:$1 in
    *-dash:-*) printf '%s\n' "$job_values$job_code" | "$bash_name" --norc ;;
    *-dash:*) printf '%s\n' "$*" ;;
    *) echo "$@" ;;
  esac
  say_on_both end $?
  # Later jobs are subshells of bash, and must not find these values.
  # shellcheck disable=SC2016 # Only bash may parse this.
  [ -z "$has_dash" ] || eval 'unset ${!__scc_*}'
}

# Arguments: the program and its own.
run_from_dash() {
  hash -r
  # bash has its own way with a script that lacks `#!`, and its own words for a missing program.
  is_binary "$1" || set -- "$bash_name" --norc -c '"$@"' scc "$@"

  # has_leftovers needs the host's newest process id from before the job. If nothing but the last job has started
  # lately, the one that it read then will do.
  [ "$newest_pid" = "$scan_after" ] || read_newest_pid
  # The next id need not be looked at: it goes to the program itself, or to a process that is none of this job's.
  scan_after=$((newest_pid + 1))
  if [ -z "$job_env" ]; then
    "$@" </dev/null 2>&8 8>&-
  else
    run_with_env "$@"
  fi
  end_job $?
  [ -z "$was_signalled" ] || exit 1
}

# dash's `local` puts each name back as it was, which saves forking a subshell.
run_with_env() {
  eval "local $job_env; apply_env $job_env"
  eval "$job_prefix \"\$@\" </dev/null 2>&8 8>&-"
}

# Whether the name is surely that of a compiled program.
is_binary() {
  case $1 in
    */*)
      [ -f "$1" ] && [ -x "$1" ] && is_elf "$1"
      return
      ;;
  esac
  unsearched_path=$PATH:
  while [ -n "$unsearched_path" ]; do
    path_folder=${unsearched_path%%:*}
    unsearched_path=${unsearched_path#*:}
    # Only bash expands a `~` in PATH.
    [ "$path_folder" = "${path_folder#\~}" ] || return
    if [ -f "${path_folder:-.}/$1" ]; then
      is_binary "${path_folder:-.}/$1"
      return
    fi
  done
  return 1
}

is_elf() {
  case $known_binaries in
    *"<$1>"*) return 0 ;;
  esac
  IFS= read -r first_line <"$1" || return
  case $first_line in
    [![:print:]]ELF*) known_binaries="$known_binaries<$1>" ;;
    *) return 1 ;;
  esac
}
