# shellcheck shell=sh
# `local`, `remote` and `remote_sudo`. A value is never written into the code, which refers to a variable instead.
# Set for a command that is watched: see the folder `background`.
_around_job=''

shell_code() { _job_form=code _job_code=$1 _job_values='' _shown=$1; }

# bind_variable VARIABLE PLACE NAME
bind_variable() {
  get_variable "$3" || or_unknown s || return
  bind_value "$@"
}

# bind_value VARIABLE PLACE WHAT, with the value in _r.
bind_value() {
  case $_r in l*)
    [ "$2" = word ] || fail "\`$3\` is a list, but its place in the command takes one text" \
      'write it as a word of its own, without quotes, or join it: ${{ list.join(",") }}' || return
    bind_list "$1" "$_r" "$3"
    return
    ;;
  esac
  [ "$2" != number ] || in_decimal "$_r"
  as_text "$3" || return
  [ "$2" != number ] || performer allows_unknown_values || { is_decimal "$_r" && is_whole "$_r" && [ "${#_r}" -le 19 ]; } ||
    fail "\`$3\` is used in shell arithmetic, but is not a whole number of at most 64 bits" || return
  set -- "$1" "$2" "$_r"
  [ -z "$_wants_detail" ] || show_hole "$@"
  if [ "$2" = raw ]; then
    replace_all "$_job_code" "\${$1}" "$3"
    _job_code=$_r
    # The compiler could not see this code, and it may use words that only a function allows.
    case $3 in *return* | *'local '*) _job_form=function ;; esac
  else
    quote "$3"
    _job_values="$_job_values$1=$_r; "
  fi
}

bind_list() {
  local _variable="$1" _what="$3" _references='' _count=0
  eval "set -- ${2#l}"
  while [ "$_count" -lt "$#" ]; do
    _count=$((_count + 1))
    _references="${_references:+$_references }\"\${${_variable}__$_count}\""
  done
  replace_all "$_job_code" "\"\${$_variable}\"" "$_references"
  _job_code=$_r
  replace_all "$_shown" "\"\${$_variable}\"" "$_references"
  _shown=$_r _count=0
  for _r; do
    _count=$((_count + 1))
    as_text "$_what" && _r=s$_r && bind_value "${_variable}__$_count" word "$_what" || return
  done
}

# Puts the value in `_shown` as a person would have typed it. It is masked first, since quoting would hide a secret.
show_hole() {
  local _reference="\${$1}" _special=''
  mask "$3"
  case $2 in
    word | bare) quote_word "$_r"; _reference=\"$_reference\" ;;
    single) replace_all "$_r" "'" "'\\''"; _reference="'\"$_reference\"'" ;;
    ansi) replace_all "$_r" \\ \\\\; replace_all "$_r" "'" "\\'"; _reference="'\"$_reference\"\$'" ;;
    double) for _special in \\ \" \$ \`; do replace_all "$_r" "$_special" "\\$_special"; done ;;
  esac
  replace_all "$_shown" "$_reference" "$_r"
  _shown=$_r
}

# command_words VALUE...: a list gives a word for each item.
command_words() {
  local _word=''
  make_list "$@"
  list_flat "$_r"
  eval "set -- ${_r#l}"
  [ "${1:-s}" != s ] || fail 'the command names no program: its first word is empty' || return
  _job_form=argv _job_argv='' _shown=''
  for _r; do
    as_text 'a word of the command' || return
    _word=$_r
    append _job_argv "$_word"
    mask "$_word"
    quote_word "$_r"
    _shown=${_shown:+$_shown }$_r
  done
}

# script_file PATH BASE HAS_BASE
script_file() {
  _job_form='file' _shown="script $1"
  performer contacts_machines || return 0
  find_script "$@" && _job_file=$_r
}

find_script() {
  _error=''
  find_source "$@" || { [ -z "$_error" ] && fail "the script \`$1\` does not exist"; }
}

# A job takes an empty user for no sudo, and an empty log for no detaching.
run_as() { [ -n "$1" ] && _job_sudo=$1 || fail '`user` is empty' 'give the name of a user, or leave it out for root'; }

# run_with_sudo TEXT, of a step's `sudo`.
run_with_sudo() { sudo_user "$1" && _job_sudo=$_r; }

detach_to() { [ -n "$1" ] && _job_detach=$1 || fail '`detach` is empty' 'give it a log file, or leave it out'; }

# run_command local|HOST [OK_CODE...]
run_command() {
  _job_on=$1
  shift
  local _ok_codes="$*"
  begin_action "$_shown" && perform_command "$@"
}

# perform_command [OK_CODE...]
perform_command() {
  [ -z "$_around_job" ] || { "$_around_job" "$@"; return; }
  run_job || return
  ! is_among "$_code" "${*:-0}" || return 0
  replace_all "$*" ' ' ', '
  fail "the command exited with code $_code${_r:+, and \`ok_codes\` allows only $_r}" \
    "${_job_path:+127 means that a program was not found; the PATH was $_job_path}"
}
