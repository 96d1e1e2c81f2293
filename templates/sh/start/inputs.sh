# shellcheck shell=sh
# Inputs. Each is a function with the parts `about`, `check`, `default` and `command`.
# `_given` has a name, a value and an origin for each value of --var and --var-file, weakest first.
_given=''

read_input() {
  _input_label='' _input_hint='' _input_description='' _input_choices=''
  _input_is_secret='' _input_is_optional='' _input_has_default='' _input_command=''
  "$1" about
}

# input SLOT NAME WRITTEN SPELLINGS
input() { _input_slot=$1 _input_name=$2 _input_written=$3 _input_spellings=$4; }

gather_given() {
  local _file='' _origin=''
  eval "set -- $_var_files"
  for _file; do
    [ "$_file" = - ] && _origin=stdin || _origin=$_file
    read_variable_file "$_file" "$_origin" || return
    eval "give_entries ${_r#t}"
  done
  _given=$_given$_vars
}

give_entries() {
  while [ "$#" -gt 0 ]; do
    append _given "$1" "$2" "$_origin"
    shift 2
  done
}

# A misspelt name must not leave a default in force in silence.
check_given_names() {
  eval "set -- $_given"
  while [ "$#" -gt 0 ]; do
    canonical_name "$1"
    "$_entry_point" takes "$_r" "$1" "$3" || refuse_run
    shift 3
  done
}

# The next three explain why a given name is not taken. Each starts with the name and its origin.
is_defined_variable() {
  fail "$1 (from $2) is a defined variable, fixed when the scenario was compiled" \
    "build again with --var $1=…, or move it to [variables.required] with its value as the default"
}

# One variable file may serve several entry points.
is_input_of() { [ "$2" != --var ] || fail "$1 is an input of the entry point $3 only"; }

no_such_input() {
  local _name="$1" _origin="$2"
  shift 2
  suggest "$_name" '--help lists the inputs' "$@"
  fail "there is no input named $_name (from $_origin)" "$_r"
}

# The strongest value for the input that was read last.
given_value() {
  _given_value=''
  eval "set -- $_given"
  while [ "$#" -gt 0 ]; do
    canonical_name "$1"
    [ "$_r" != "$_input_name" ] || [ -z "$2" ] || _given_value=$2 _given_origin=$3
    shift 3
  done
  [ -z "$_given_value" ] || return 0
  for _given_origin in $_input_spellings; do
    process_env "$_given_origin" && _given_value=s$_r && return
  done
  return 1
}

# accept_input FUNCTION VALUE [ORIGIN]
accept_input() {
  local _input_origin="${3-}" _input_path=''
  read_input "$1"
  _input_path="input $_input_written"
  [ "$_input_is_secret" != whole ] || add_secret_value "$2"
  _r=$2
  "$1" check || return
  set -- "$_r"
  [ "$_input_is_secret" != whole ] || add_secret_value "$1"
  _r=$1
}

default_input() { "$1" default && accept_input "$1" "$_r"; }

# settle_inputs STORE:FUNCTION... An env file's path may come from an input, and a default from an env file.
settle_inputs() {
  local _input='' _open='' _defaulted='' _commanded='' _faults_before="$_end_faults" _is_sound=''
  for _input; do
    read_input "${_input#*:}"
    if given_value; then
      accept_input "${_input#*:}" "$_given_value" "$_given_origin" && store_input || refuse_run
    elif [ -n "$_input_has_default" ]; then
      _r="@default_input ${_input#*:}" _defaulted="$_defaulted $_input"
      store_input
    elif [ -n "$_input_command" ]; then
      _commanded="$_commanded $_input"
      "$_input_command" hold "${_input#*:}" && store_input
    else
      _open="$_open $_input"
    fi
  done
  for _input in $_open; do
    read_input "${_input#*:}"
    # Nobody should answer questions for a run that is already refused.
    [ -z "$_end_faults" ] || _can_ask=''
    _r=''
    { [ -n "$_input_is_optional" ] || ask_input "${_input#*:}"; } && store_input || refuse_run
  done
  # A command might ask for a passphrase for nothing.
  [ -z "$_commanded" ] || [ -z "$_faults_before" ] || return 0
  [ "$_end_faults" != "$_faults_before" ] || load_file_env || { refuse_run; return; }
  for _input in $_commanded; do [ -n "$_end_faults" ] || settle_by_command || refuse_run; done
  [ "$_end_faults" != "$_faults_before" ] || _is_sound=1
  for _input in $_defaulted; do
    read_input "${_input#*:}"
    # A default that reads a bad input would only repeat that fault.
    [ -n "$_is_sound" ] || [ "$_input_has_default" = constant ] || continue
    check_default "${_input%:*}" "$_input_slot" "$_input_written"
  done
}

settle_by_command() {
  local _in_scope="$_in_scope"
  [ "${_input%:*}" != 0 ] || _in_scope=b0
  read_input "${_input#*:}"
  "$_input_command" run "${_input#*:}" && store_input
}

store_input() { store_put "${_input%:*}" "$_input_slot" "$_r"; }

# check_default STORE SLOT WRITTEN
check_default() {
  if [ "$1" = 0 ]; then root_variable "$2"; else get_variable "$2"; fi ||
    refuse_run "the default of $3 cannot be used: "
}
