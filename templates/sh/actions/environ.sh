# shellcheck shell=sh
# `environ`, whose changes last to the end of the enclosing sequence.

change_env() { _in_env=$_in_env$1 _in_env_log=$_in_env_log$1; }

environ_save() {
  env_words
  table_put "$_in_env_saved" "$1" "s$_r"
  _in_env_saved=$_r
}

environ_restore() {
  member "$_in_env_saved" "$1"
  [ -n "$_r" ] || fail "no environment was saved as \"$1\"" || return
  change_env " '-'${_r#s}"
}

# environ_clear [GLOB]
environ_clear() {
  local _glob="${1-}" _word='' _cleared=''
  [ "$#" -gt 0 ] || { change_env " '-'"; return; }
  env_words
  eval "set -- $_process_env$_r"
  for _word; do
    # shellcheck disable=SC2254
    case ${_word%%=*} in $_glob) append _cleared "${_word%%=*}" ;; esac
  done
  change_env "$_cleared"
}

# A step that the dry run left out might have made the file.
environ_load() { read_env_file "$1" "$2" "$3" "${4:-$_has_planned}" && change_env "$_r"; }

environ_set() {
  note_env "$1" "$2"
  quote_all "$1=$2"
  change_env "$_r"
}
