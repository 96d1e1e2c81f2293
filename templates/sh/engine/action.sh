# shellcheck shell=sh
# One attempt at an action, and what it captures.

run_action() {
  local _code='' _changed='' _exit='' _fields='' _outputs=t _is_planned='' _has_failed='' _shown=''
  local _kept_stdout='' _kept_stderr='' _new_stdout='' _new_stderr='' _stderr_tail='' _held_stdout='' _held_stderr='' _overflow=''
  local _job_on='' _job_form='' _job_code='' _job_values='' _job_errexit='' _job_argv='' _job_file='' _job_shell='' _job_sudo=''
  local _job_has_stdin='' _job_stdin='' _job_detach='' _job_interactive='' _job_gpus='' _job_cpus='' _job_path=''
  _unknown=''
  "$_step" run || _has_failed=1
  end_output
  if [ -n "$_has_failed" ] && [ -n "$_unknown" ]; then
    step_started "<unknown: $_unknown>"
    _is_planned=1
  fi
  if [ -n "$_dry_run" ] && [ -n "$_has_failed" ]; then
    _has_planned=1
    ! has_part outputs || "$_step" unknown_outputs
    [ -z "$_is_planned" ] || { end_as planned; return; }
  fi
  [ -z "$_overflow" ] || fail "$_overflow" 'redirect the output to a file, and copy or fetch that' || _has_failed=1
  [ -n "$_has_failed" ] || ! has_part outputs || "$_step" outputs || _has_failed=1
  end_as ok
  _end_code=$_code _end_changed=$_changed _end_stdout=$_kept_stdout _end_stderr=$_kept_stderr
  _end_outputs=$_outputs _end_fields=$_fields
  if [ -n "$_has_failed" ]; then
    while :; do
      case $_stderr_tail in *[[:space:]]) _stderr_tail=${_stderr_tail%?} ;; *) break ;; esac
    done
    add_fault "$_code" "$_stderr_tail"
  else
    _end_exit=$_exit
  fi
}

# begin_action [DETAIL] announces the action. A dry run goes no further.
begin_action() {
  begin_harmless "$@" || return
  [ -z "$_dry_run" ] || { _is_planned=1 _unknown=''; return 1; }
}

begin_harmless() { ! aborted && step_started "$@"; }

record_field() { append _fields "$1" "$2"; }

# set_output NAME SLOT [secret]
set_output() {
  case $2 in \?*) assign_variable "$1" "$2"; return ;; esac
  [ -z "${3-}" ] || add_secret_value "$2"
  [ -z "$_in_recorded" ] || { table_put "$_outputs" "$1" "$2"; _outputs=$_r; }
  if [ -n "$_in_doubt" ]; then assign_variable "$1" "?$1"; else assign_variable "$1" "$2"; fi
}

mark_unknown() {
  local _name=''
  for _name; do assign_variable "$_name" "?$_name"; done
}

# capture NAME READER TEXT [secret]
capture() {
  case $3 in *"$_nul"*) fail "$1 would hold a NUL byte, which a shell cannot keep" 'encode the output, or build with --target node'; return ;; esac
  [ -z "${4-}" ] || add_secret "$3"
  if "$2" "$3"; then
    set_output "$1" "$_r" "${4-}"
  elif [ -n "${4-}" ]; then
    fail "cannot read $1 as ${2#read_as_}"
  else
    fail "cannot read $1 as ${2#read_as_}: $_error" "$_help"
  fi
}

read_as_string() { _r=s$1; }

read_as_integer() { { is_whole "$1" || to_integer "s$1" 'the output'; } && _r=n$_r; }

read_as_number() { is_decimal "$1" && _r=n$_r || misfit 'the output' 'a number' "s$1"; }

read_as_boolean() { to_boolean "s$1" 'the output'; }

read_as_lines() { text_method lines "$1"; }

# extract_match NAME STREAM SOURCE PATTERN...: each pattern works on what the last one found.
extract_match() {
  local _name="$1" _where="$2"
  eval "_r=\$_kept_$2"
  shift 2
  while [ "$#" -gt 0 ]; do
    regex_method extract "$_r" "$2" || return
    [ -n "$_r" ] || fail "cannot extract $_name: $1 matches nothing in $_where" 'give it a `default` if that may happen' || return
    _r=${_r#s} _where='what the pattern before it found'
    shift 2
  done
}
