# A job whose program is a file. `job_code` is its text, or a printf format for its bytes.

# Sets `script_folder` to a private folder that holds the file, or to nothing. It takes the first place that can be
# written and, for a compiled program, lets programs run.
save_script() {
  for parent_folder in "${TMPDIR:-/tmp}" /tmp /var/tmp /dev/shm "$HOME"; do
    case $parent_folder in
      /*) script_folder=$parent_folder/scc.$job_folder ;;
      *) continue ;;
    esac
    mkdir -m 700 "$script_folder" || continue
    print_script >"$script_folder/script" && can_be_started "$script_folder/script" && return
    rm -rf "$script_folder"
  done
  script_folder=''
}

can_be_started() {
  [ "$job_form" != compiled ] || { chmod 700 "$1" && [ -x "$1" ]; }
}

print_script() {
  if [ "$job_form" = text ]; then
    printf %s "$job_code"
  else
    print_format "$job_code"
  fi
}

# Code for an interpreter that is no shell, such as python3, runs as a script. Code with values is always a shell's.
# Arguments: the words of `job_shell`.
save_foreign_code() {
  [ -z "$job_values" ] || return
  for shell_word in "$@"; do
    shell_name=${shell_word##*/}
    case ${shell_name%%[0-9.]*} in
      sh | bash | rbash | dash | ash | zsh | ksh | mksh | oksh | pdksh | yash | posh) return ;;
    esac
  done
  job_form=text
  save_script
}

# Arguments: the words that stand before it.
run_compiled_file() {
  [ -n "$script_folder" ] || refuse_job program
  exec "$@" "$script_folder/script"
}

# The interpreter is started by name, so the file needs no right to run, and a pipe will do where none can be made.
# Arguments: the interpreter's command.
run_script_file() {
  [ -z "$script_folder" ] || exec "$@" "$script_folder/script"
  {
    print_script 4<&- 5>&- | "$@" /dev/fd/3 3<&0 <&4 4<&- 2>&5 5>&-
  } 4<&0 5>&2 2>/dev/null
  exit
}

remove_script() {
  [ -z "$script_folder" ] || rm -rf "$script_folder"
  script_folder=''
}
