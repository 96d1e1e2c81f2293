# How a session starts, and how one of its shells starts the next.
#
#   open           The shell that the controller reached. It stays as `first-dash`, or starts `main` behind relays.
#   main           bash where the host has it, otherwise sh. It can run every job.
#   first-dash     Runs simple commands, and becomes `late-main` for the first job that is none (simple.sh).
#   inner-dash     A child of bash, which runs a series of simple commands.
#   open-terminal  Becomes `terminal`, which runs one job with no relays and no messages.

take_role() {
  session_role=$1
  shift
  session_source=$handed_source session_token=$handed_token _scc_home=$handed_home
  # With TMOUT, bash would give up waiting for the next request.
  unset handed_source handed_token handed_home TMOUT
  # This code travels as one line, so it cannot hold a newline. A new shell's IFS ends in one.
  new_line=${IFS#??}
  # Whether each job gets a process group; whether a job's group holds nothing beyond this session; and which it is.
  has_job_control='' has_own_group='' job_group=''
  # For simple.sh.
  has_dash='' programs_in_series=0 was_signalled='' known_binaries=''
  # For script-file.sh and input.sh.
  script_folder='' dd_reads=''
  # For leftovers.sh.
  newest_pid='' scan_after=0
  { read -r own_autogroup other_words </proc/$$/autogroup; } 2>/dev/null || own_autogroup=''

  case $session_role in
    open) open_session "$@" ;;
    main)
      exec 8>&2 2>/dev/null
      set_up_main "$2"
      say_on_both ready $$ "$1" - "$PATH"
      ;;
    late-main) set_up_main dash ;;
    inner-dash) set_up_dash "$1" $$ ;;
    open-terminal)
      choose_main_shell
      hand_over "$_scc_sh" terminal "$1"
      ;;
    terminal) set_up_terminal ;;
  esac
}

open_session() {
  session_token=$1
  # Shows in the main shell's command line, so that stop.sh can tell it from another process with the same id.
  session_tag=$2
  # `terminal` or `pipes`.
  channel_kind=$3
  # `bytes` or `lines`, and the word that this relay needs (relays.sh).
  relay_kind=$4 relay_word=$5
  # `dash`, or `no-dash` where the environment holds names that dash would drop.
  dash_choice=$6
  # What become.sh said, or nothing. `~` is the login user's home under sudo too.
  login_pid=${7:-$$} _scc_home=${8-$HOME}

  if [ "$channel_kind $relay_kind$relay_word $dash_choice" = 'pipes bytes dash' ] && stay_in_dash; then
    return
  fi
  choose_main_shell
  run_behind_relays
  exit 0
}

# Without --norc, a bash whose stdin is a socket reads ~/.bashrc.
choose_main_shell() {
  if command -v bash >/dev/null; then
    _scc_sh='bash --norc'
  else
    _scc_sh='sh'
  fi
}

# Only bash can give each job a process group without a terminal, so any other shell gets a session of its own.
become_main_shell() {
  if [ "$_scc_sh" = sh ] && command -v setsid >/dev/null; then
    _scc_sh='setsid sh'
  fi
  hand_over "$_scc_sh" main "$session_tag" "$dash_choice"
}

# Replaces this process by another shell that runs the session's code. The code and the token pass through the
# environment, which other users cannot see, and which take_role clears at once.
# Arguments: the shell's command, its role, and that role's arguments.
hand_over() {
  export handed_source="$session_source" handed_token="$session_token" handed_home="$_scc_home"
  shell_command=$1
  shift
  # shellcheck disable=SC2016,SC2086 # The new shell expands the code, and the command is several words.
  exec $shell_command -c 'eval "$handed_source"' scc "$@"
}

# Argument: `dash` or `no-dash`.
set_up_main() {
  name_own_shell
  trap 'remove_script; exit' USR1 PIPE
  if [ -n "$BASH_VERSION" ] || needs_job_control; then
    has_job_control=yes has_own_group=yes
  else
    # The jobs share this shell's group, and may send all of it TERM.
    trap : TERM
    read_process_group /proc/$$ && job_group=$process_group
    [ "$job_group" != $$ ] || has_own_group=yes
  fi
  read_newest_pid
  scan_after=$newest_pid
  # BASH_ENV could change what a command means.
  if [ "$1" = dash ] && [ -n "$BASH_VERSION" ] && [ -z "$BASH_ENV" ] && [ "$newest_pid" != 0 ]; then
    command -v dash >/dev/null && has_dash=yes
  fi
}

# Without Linux's /proc, a process group is the only way to find what a job has left running. Fails if this shell
# cannot give it one.
needs_job_control() {
  [ ! -r /proc/loadavg ] && set -m || return
  case $- in
    *m*) set +m ;;
    *) false ;;
  esac
}

# By its whole path, since a job may change PATH.
name_own_shell() {
  if [ -n "$BASH_VERSION" ]; then
    _scc_sh="$BASH --norc"
  else
    _scc_sh=$(command -v sh)
  fi
}

# The request moves to stdin, and the terminal waits on descriptor 7 for the job.
set_up_terminal() {
  name_own_shell
  exec 7<&0 <&3 3<&- 8>&2 2>/dev/null
  trap remove_script EXIT
  trap exit USR1
}
