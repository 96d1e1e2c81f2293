# shellcheck shell=sh
# What uploads, fetches and writes share. A SCRIPT is the name of the variable that holds one of templates/host/files.

# file_settings MODE OWNER SUDO takes each with a leading `=` if it was given.
# Sets `_settings` for a script, `_sudo`, and for messages `_new_mode` and `_new_owner`.
file_settings() {
  local _mode="${1#=}" _user="${2#=}" _group=''
  _mode=${_mode#0o}
  case ${1:+=$_mode} in
    '') ;;
    =[0-7][0-7][0-7]) _mode=0$_mode ;;
    =[0-7][0-7][0-7][0-7]) ;;
    =0[0-7][0-7][0-7][0-7]) _mode=${_mode#0} ;;
    *) fail "\"${1#=}\" is not a file mode" 'write three or four octal digits, such as "0644"' || return ;;
  esac
  case $2 in
    = | =: | =-* | *:*:*) fail "\"${2#=}\" is not an owner" 'write user, user:group or :group' || return ;;
    *:*) _group=${_user#*:} _user=${_user%:*} ;;
  esac
  _sudo=''
  [ -z "$3" ] || { sudo_user "${3#=}" && _sudo=$_r; } || return
  _settings=''
  add_settings mode "$_mode" user "$_user" group "$_group"
  _new_mode=$_mode _new_owner=$_user${_group:+:$_group}
}

# add_settings NAME VALUE...
add_settings() {
  while [ $# -gt 0 ]; do
    quote "$2"
    _settings="$_settings$1=$_r; "
    shift 2
  done
}

# add_list_setting NAME FILE. `quote` would be slow on a long list that has many quotes.
add_list_setting() {
  _settings="$_settings$1='$(sed "s/'/'\\\\''/g" "$2")'; "
}

# note_excludes FIRST WORD... sets `_exclude` to lines, so a newline in a pattern has to match as any character does.
note_excludes() {
  local _pattern=''
  shift "$1"
  for _pattern; do
    replace_all "$_pattern" "$_nl" '?'
    _exclude=$_exclude$_r$_nl
  done
}

names_folder() {
  case /$1 in */ | */. | */.. | /\~) ;; *) false ;; esac
}

# name_inside SOURCE DESTINATION gives the name that a source of this `_kind` gets inside the destination, or nothing
# if it lands at the destination itself.
name_inside() {
  _r=${1%"${1##*[!/]}"}
  case $_r in \~) _r='' ;; *) _r=${_r##*/} ;; esac
  case $_kind:$_r in glob:* | *:. | *:..) _r='' ;; esac
  names_folder "$2" || _r=''
}

# asks_for_files FILE, which holds a survey's answer.
asks_for_files() {
  grep -q -e "${_tab}content\$" -e "${_tab}comparison\$" "$1"
}

# run_here FOLDER SCRIPT runs a host's script on this machine, with `_settings`.
run_here() {
  (
    set +f
    cd "$1" 2>/dev/null || exit 72
    eval "_r=\$$2"
    eval "$_settings$_r"
  )
}

# transfer_failed TASK, after a script of ours has ended with `_code` and `_complaint`.
transfer_failed() {
  local _cause="${_complaint%%"$_nl"*}" _where='' _advice='' _status="$_code" _path=''
  _code=''
  case $_cause in
    # tar reports a write that filled the disk only by its length.
    'tar: '*'Wrote only'* | 'tar: '*'short write'*) _cause='No space left on device' _complaint=$_cause ;;
    # A tool's complaint about a temporary file ends in the cause, and the rest would only confuse.
    *.scc-* | 'cat: '*) _cause=${_cause##*: } ;;
  esac
  place_of_transfer
  _where=$_r
  case $_status:$_complaint in
    71:*) _advice='to put the file in that folder, end the destination in /' ;;
    72:*) case $1 in *[*?\[\{]*) _cause='nothing matches' ;; *) _cause='no such file or folder' ;; esac ;;
    74:*)
      _advice='remove it first, or leave it out with `exclude`' _path=${_complaint#*"$_nl".}
      set -- "${1%/}${_path%"$_nl"}"
      ;;
    *'No space left'* | *'uota exceeded'*) _advice='a file needs room beside the one that it replaces' ;;
    *'Permission denied'* | *'not permitted'*) [ -n "$_sudo" ] || _advice='set `sudo` to true to act as root' ;;
  esac
  fail "cannot $1$_where: ${_cause:-exit code $_status}" "$_advice"
}

# For a message: " on web1", or nothing for this machine.
place_of_transfer() {
  _r=''
  [ "$_job_on" != local ] || return 0
  host_name "$_job_on"
  [ "$_r" != server ] || host_field "$_job_on" host
  _r=" on ${_r:-localhost}"
}

# run_watched TASK SCRIPT INPUT
run_watched() {
  run_stored "$_become" "$2" "$_settings" "$3"
  set -- "$1" $?
  cancel_timer
  [ -n "$_has_stalled" ] || return "$2"
  format_duration "$_stall_limit"
  fail "cannot $1: the transfer made no progress for $_r" 'if the link is only slow, set SCC_STALL_TIMEOUT'
}

# transfer_into FILE TASK SCRIPT [INPUT] is for a long answer, which would be slow to gather in a variable.
transfer_into() {
  local _answer_file="$1" _script_sink=hear_into_file _is_cut_short=''
  true >"$1" || fail_for_room || return
  transfer "$2" "$3" "${4-}" || return
  [ -z "$_is_cut_short" ] || fail_for_room
}

hear_into_file() {
  if [ "$1" = stdout ]; then
    printf %s "$2" 2>/dev/null >>"$_answer_file" || _is_cut_short=1
  else
    hear "$@"
  fi
}

# transfer TASK SCRIPT [INPUT] runs a script with `_settings`, and notes whether it changed anything.
transfer() {
  run_watched "$1" "$2" "${3-}" || return
  [ "$_code" = 0 ] || transfer_failed "$1" || return
  _code=''
  case $_heard in *changed*) _changed=true ;; esac
}
