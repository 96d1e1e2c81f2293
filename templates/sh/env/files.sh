# shellcheck shell=sh
# Env files and variable files. They are parsed, never sourced.

# read_env_file PATH BASE HAS_BASE [optional] gives words NAME=value.
read_env_file() {
  _error=''
  if find_source "$1" "$2" "$3"; then
    parse_env_file "$_r" "$1"
  else
    [ -z "$_error" ] || return
    _r=''
    [ -n "${4-}" ] || missing_env_file "$1"
  fi
}

missing_env_file() {
  fail "the env file $1 does not exist" 'create it, or write it as { path = "…", optional = true } in the scenario'
}

# parse_env_file FILE SHOWN_AS
parse_env_file() {
  local _bytes='' _entries='' _parser="$_awk_unicode$_awk_decode$_awk_assignments"
  read_bytes "$1" 4 "$2" || return
  _bytes=$_r
  env_words
  eval "run_awk \"\$_parser\"'function main() { give(env_words()) }' \"\$_bytes\" \"\$2\" $_process_env$_r" || return
  _entries=$_r
  eval "set -- $_entries"
  for _r; do note_env "${_r%%=*}" "${_r#*=}"; done
  _r=$_entries
}

load_env_file() { read_env_file "$@" && _file_env=$_file_env$_r; }

# Those of --env-file.
load_given_env_files() {
  local _path=''
  eval "set -- $_env_files"
  for _path; do
    [ -e "$_path" ] || missing_env_file "$_path" || return
    parse_env_file "$_path" "$_path" || return
    _file_env=$_file_env$_r
  done
}

# read_variable_file FILE SHOWN_AS gives the table that a variable file holds.
read_variable_file() {
  local _parser=''
  document_reader
  _parser=$_r$_awk_assignments$_awk_variable_file
  expand_home "$1"
  read_bytes "$_r" 16 "the variable file $2" || return
  eval "run_awk \"\$_parser\" \"\$_r\" \"\$2\" $_process_env"
}
