# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Takes a job's fields from stdin, and runs it in a subshell. A field that was cut short ends the shell.

_scc_get() {
  _scc_y='' _scc_z=''
  while
    LC_ALL=C IFS= read -r _scc_x || exit
    [ "$_scc_x" != "$_scc_edge" ]
  do _scc_y=$_scc_y$_scc_z$_scc_x _scc_z=$_scc_n; done
  eval "_scc_$1=\$_scc_y"
}

# sed is quicker than `read`, but reads ahead: nothing may follow until it has answered.
_scc_get_long() {
  _scc_y=$(LC_ALL=C sed -n "p;/$_scc_edge/q")
  case $_scc_y in *"$_scc_edge") eval "_scc_$1=\${_scc_y%\"\$_scc_n\$_scc_edge\"}" ;; *) exit ;; esac
  _scc_say got
}

_scc_forget() { _scc_code='' _scc_values='' _scc_env='' _scc_cwd='' _scc_shell='' _scc_stdin='' _scc_log='' _scc_y=''; }

# sudo gets a password only once it has asked. One line decides: `#` and the password, or anything else for none.
_scc_answer() {
  IFS= read -r _scc_x
  case $_scc_x in \#*) printf '%s\n' "${_scc_x#?}" ;; esac
  printf %s "$_scc_stdin" 2>/dev/null
}

# Input that the job leaves unread must not be taken for commands.
_scc_step() {
  [ "$_scc_input" = channel ] || exec 7>&-
  case $_scc_input in
    channel) _scc_start ;;
    stream) LC_ALL=C sed -n "/$_scc_edge/q;p" | {
      (_scc_start)
      _scc_x=$?
      cat >/dev/null
      exit $_scc_x
    } ;;
    dialogue) _scc_answer | {
      (_scc_start)
      _scc_x=$?
      _scc_say exited
      exit $_scc_x
    } ;;
    *)
      exec </dev/null
      _scc_start
      ;;
  esac
}

_scc_job() {
  _scc_form=$1 _scc_input=$2 _scc_errexit=$3
  _scc_save "$4"
  set --
  # In a process that leads its group, as a job's first does, setsid forks and reports success at once.
  case $_scc_code$_scc_values in *setsid*) _scc_z=setsid ;; *) _scc_z='' ;; esac
  if [ "$_scc_form$_scc_input$_scc_env$_scc_cwd$_scc_log$_scc_z" = plainnone ] && _scc_is_program "${_scc_code%% *}"; then
    # The less that a forked bash does, the fewer pages it has to copy.
    hash -r
    set -m
    eval "($_scc_values exec $_scc_code) </dev/null 2>&8 7>&- 8>&- &"
    _scc_wait
  elif [ -n "$_scc_jobs" ]; then
    set -m
    if [ -z "$_scc_z" ]; then
      (set +m; _scc_step) 2>&8 8>&- &
    else
      (set +m; (_scc_step) 2>&8 8>&-; exit) &
    fi
    [ -z "$_scc_log" ] || _scc_dir=''
    _scc_wait
  else
    (_scc_step) 2>&8 8>&-
    _scc_x=$?
    [ -z "$_scc_log" ] || _scc_dir=''
    _scc_end $_scc_x
  fi
  _scc_forget
}
_scc_forget
