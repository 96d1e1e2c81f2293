# shellcheck shell=sh
# An input whose value a command prints, such as the client of a password store. Its part `command` describes the job.

# by_command hold|run FUNCTION gives what the input's slot is to hold, before and after the command.
by_command() {
  if [ "$1" = hold ]; then
    _r="@read_too_early $2"
  elif performer contacts_machines; then
    value_from_command "$2"
  else
    _r="?$_input_name"
  fi
}

read_too_early() {
  read_input "$1"
  fail "input $_input_written is read before its command has run" \
    'commands run in the order of their inputs, after the env files are read'
}

value_from_command() {
  local _printed=''
  if ! hear_input_command "$1"; then
    aborted && return 1
    # Its values may have read other inputs.
    read_input "$1"
    fail "the command of input $_input_written gave no value: $_error" \
      "${_help:-mend it, or give the value with ${_input_spellings##* } or --var-file}"
    return
  fi
  accept_input "$1" "${_printed:+s$_printed}" 'its command'
}

# Leaves what the command prints in `_printed`.
# needs: head tr
hear_input_command() {
  local _job_form='' _job_code='' _job_values='' _job_errexit='' _job_argv='' _shown='' _most_kib=0 _code=''
  "$1" command || return
  # A shell drops NUL bytes in silence, so they are made into another byte that no text has.
  _printed=$({ start_input_command; printf '%s' "$_mark $?"; } | head -c $((_most_kib * 1024 + 100)) | tr '\000' '\001')
  case $_printed in *"$_mark "*) _code=${_printed##* } _printed=${_printed%"$_mark "*} ;; esac
  [ "${#_printed}" -le $((_most_kib * 1024)) ] || fail "it printed more than $_most_kib KiB" || return
  case $_code in
    0) ;;
    127) fail 'it exited with code 127, as when a program is not found' || return ;;
    *) fail "it exited with code $_code" || return ;;
  esac
  case $_printed in *"$_nl") _printed=${_printed%?} _printed=${_printed%"$_cr"} ;; esac
  case $_printed in *"$(printf '\001')"*) fail 'it printed binary data' || return ;; esac
  read_input "$1"
  [ -n "$_printed$_input_is_optional" ] || fail 'it printed nothing'
}

# Its stderr, and a terminal's keys, go straight to and from the operator, so that it can ask for a passphrase.
start_input_command() {
  local _form="$_job_form" _text="${_job_argv:-$_job_code}" _values="$_job_values" _input=terminal
  local _interpreter='' _environment='' _cwd=''
  [ -n "$_can_ask" ] || exec </dev/null
  { send_terminal_job 5>&1 4<&- | (
    restore_locale
    exec sh -c "$_code_load_on_terminal" scc "${_run_id}input" 3<&0 <&4 4<&-
  ); } 4<&0
}
