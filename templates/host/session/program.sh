# In a job's subshell: from its fields to its program.

# Leaves in `job_code` what the subshell is to evaluate, or runs the program itself and never returns.
prepare_job() {
  enter_job
  prepare_program
}

enter_job() {
  case $job_input in
    none) exec 2>&8 8>&- 7>&- </dev/null ;;
    terminal) exec 2>&8 8>&- <&7 7<&- ;;
    channel)
      exec 2>&8 8>&-
      # Such a job may write to descriptor 7, past the relays, and ends what it writes there with this mark.
      _scc_edge=$(printf '\036')$session_token
      ;;
    *) exec 2>&8 8>&- 7>&- ;;
  esac
  if [ -n "$job_cwd" ]; then
    anchor_path "$job_cwd"
    [ -d "$anchored_path" ] || refuse_job missing
    cd "$anchored_path" 2>/dev/null || refuse_job closed
  fi
}

# Sets `anchored_path` to a form that neither CDPATH nor an option parser acts on.
anchor_path() {
  case $1 in
    /*) anchored_path=$1 ;;
    \~ | \~/*) anchored_path=$_scc_home${1#?} ;;
    *) anchored_path=./$1 ;;
  esac
}

# `job_prefix` is shell words that stand before the program: `setsid`, or `env` and its arguments.
prepare_program() {
  reserved_names=''
  [ -z "$job_env" ] || eval "apply_env $job_env"
  case $job_form in
    argv) eval "prepare_argv $job_code" ;;
    compiled) eval "run_compiled_file $job_prefix" ;;
    text | bytes) eval "run_script_file $job_prefix ${job_shell:-$_scc_sh}" ;;
    *) prepare_code ;;
  esac
}

# Each argument is NAME=VALUE, or a NAME to take away. `env` gets the names that are no shell variables, and
# those that bash refuses or ignores an assignment to.
apply_env() {
  env_arguments='' word_number=0
  for env_word in "$@"; do
    case ${env_word%%=*} in
      [0-9]* | *[!A-Za-z0-9_]* | UID | EUID | GROUPS | SHELLOPTS | BASHOPTS) add_env_argument ;;
      PPID | BASHPID | RANDOM | SRANDOM | LINENO | SECONDS | EPOCHSECONDS | EPOCHREALTIME) add_reserved_name ;;
      HISTCMD | OPTIND | FUNCNAME | DIRSTACK | PIPESTATUS | BASH_ALIASES | BASH_ARG[CV]) add_reserved_name ;;
      BASH_CMDS | BASH_COMMAND | BASH_LINENO | BASH_SOURCE | BASH_SUBSHELL | BASH_VERSINFO) add_reserved_name ;;
      "$env_word") unset "$env_word" ;;
      IFS | SHLVL | BASH_ARGV0 | BASH_EXECUTION_STRING) add_reserved_name ;;
      PWD | OLDPWD | PS[124] | OPTERR | BASH | BASH_VERSION | COMP_WORDBREAKS) export_renewed_name ;;
      *) export "${env_word?}" ;;
    esac
  done
  job_prefix=$job_prefix${env_arguments:+ env $env_arguments}
}

# Keeps the word in a variable, and refers to that, so that nothing has to be quoted again.
keep_env_word() {
  word_number=$((word_number + 1))
  eval "env_word_$word_number=\$env_word"
}

add_env_argument() {
  keep_env_word
  case $env_word in
    *=*) env_arguments="$env_arguments \"\$env_word_$word_number\"" ;;
    *) env_arguments="-u \"\$env_word_$word_number\" $env_arguments" ;;
  esac
}

# For a name that a shell sets itself, whatever its environment says.
add_reserved_name() {
  add_env_argument
  [ "$env_word" = "${env_word#*=}" ] || reserved_names="$reserved_names ${env_word%%=*}:$word_number"
}

# For a name that a shell sets only as it starts. It stays out of the arguments of `env`, since PWD may be a password.
export_renewed_name() {
  export "${env_word?}"
  keep_env_word
  reserved_names="$reserved_names ${env_word%%=*}:$word_number"
}

prepare_argv() {
  # bash's `exec` would read such a name as an option, and dash's knows no `--`.
  case $1 in
    -*) job_prefix="$job_prefix env --" ;;
  esac
  job_code="exec $job_prefix $job_code"
}

prepare_code() {
  [ "$job_form" != function ] || wrap_in_function
  [ -z "$job_prefix$job_shell" ] || run_in_new_shell
  case $job_form:$job_code in
    # One command can take the subshell's place, which saves a fork.
    plain:* | simple:*) can_exec "${job_code%% *}" 2>/dev/null && job_code="exec $job_code" ;;
    stored:*) ;;
    # In a subshell, `$$` would be the session's shell.
    *\$\$* | *\$\{\$\}*) run_in_new_shell ;;
  esac
  eval "$job_values"
  [ -z "$job_errexit" ] || stop_at_errors
}

stop_at_errors() {
  # shellcheck disable=SC3040 # `command` lets a shell without pipefail go on.
  command set -o pipefail 2>/dev/null
  set -e
}

# Only inside a function does `return` end the code, and `local` declare a variable. Outside one, bash would complain
# and run the rest. The `:` is for code that is only comments.
wrap_in_function() {
  job_code="job_function() { :; $job_code$new_line}; job_function"
}

# False for a function, a built-in command, and a name that the shell would complain of.
can_exec() {
  case $1 in
    /*) [ -f "$1" ] && [ -x "$1" ] ;;
    # bash's `exec` would give a script its whole path as $0.
    */*) false ;;
    *)
      if [ -n "$BASH_VERSION" ]; then
        # shellcheck disable=SC3045 # Only a program gets into bash's table of paths, and asking it takes no fork.
        hash "$1" && hash -t "$1" >/dev/null
      else
        program_path=$(command -v "$1")
        [ "$program_path" != "${program_path#/}" ]
      fi
      ;;
  esac
}

# The code travels on a pipe, never in an argument. The new shell has it on descriptor 3, and keeps the job's stdin and
# stderr. This shell has no stderr meanwhile: if the new one is killed, the notice would quote this code.
run_in_new_shell() {
  for reserved_name in $reserved_names; do
    eval "export _scc_given_${reserved_name#*:}=\"\${env_word_${reserved_name#*:}#*=}\""
  done
  eval "set -- $job_prefix ${job_shell:-$_scc_sh}"
  # shellcheck disable=SC2016 # The new shell expands it.
  set -- "$@" -c '{ _scc_options=$-; set +vx; } 2>/dev/null; _scc_home=$1; set --; eval "exec 3<&-; $(command -p cat <&3 || cat <&3)"' scc "$_scc_home"
  {
    print_code 4<&- 5>&- | "$@" 3<&0 <&4 4<&- 2>&5 5>&-
  } 4<&0 5>&2 2>/dev/null
  exit
}

print_code() {
  for reserved_name in $reserved_names; do print_reserved_name "${reserved_name%:*}" "${reserved_name#*:}"; done
  printf %s "$job_values"
  [ -z "$job_errexit" ] || printf %s '(set -o pipefail) 2>/dev/null && set -o pipefail; set -e; '
  # A shell that was started with -x traces the code, but not the values before it.
  # shellcheck disable=SC2016 # The new shell expands it.
  printf %s 'case $_scc_options in *x*) set -x ;; esac; ' "$job_code"
}

# A new shell gives names such as RANDOM values of its own, until they are unset. Some, such as bash's PPID, cannot be.
# Arguments: the name, and its number in apply_env.
print_reserved_name() {
  printf %s "(unset $1) 2>/dev/null || "
  printf %s "{ echo 'the shell reserves $1: rename it in the env, or write the command as a list' >&2; exit 126; }; "
  printf %s "unset $1; export $1=\"\$_scc_given_$2\"; unset _scc_given_$2; "
}
