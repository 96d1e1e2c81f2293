# shellcheck shell=sh
# Further ways to give a program its options, for people who are used to another tool's.

# `_alias` has the words that the flag stands for.
flag_alias() {
  quote_all ${1:+"$1"}
  _r=$_alias$_r
}

# `_alias` is a table of the words that each value stands for.
flag_choice() {
  member "$_alias" "$1"
  [ -n "$_r" ] || fail "$_flag must be one of $_takes"
}

flag_as_input() { quote_all "--var=${_flag#--}=$1"; }

input_from_env() {
  case $1 in *=*) quote_all "--var=$1"; return ;; esac
  [ -n "${_process_env-}" ] || read_process_env || return
  process_env "$1" || fail "$_flag names $1, which is not set in the environment" || return
  quote_all "--var=$1=$_r"
}

# read_piped_inputs STORE:FUNCTION... A pipe that nobody closes would hold the run up, so it is read only if it matters.
read_piped_inputs() {
  local _input='' _origin=stdin _stronger="$_given"
  [ ! -t 0 ] || return 0
  for _input; do
    read_input "${_input#*:}"
    given_value && continue
    read_variable_file - stdin || { refuse_run; return; }
    _given=''
    eval "give_entries ${_r#t}"
    _given=$_given$_stronger
    return
  done
}
