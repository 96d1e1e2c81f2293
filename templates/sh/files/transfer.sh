# shellcheck shell=sh
# What uploads, fetches and writes share.

# file_settings MODE OWNER SUDO takes each with a leading `=` if it was given. Sets `_settings` for a script, and `_sudo`.
file_settings() {
  local _mode="${1#=}" _user="${2#=}" _group='' _folder_mode=''
  _mode=${_mode#0o}
  case ${1:+=$_mode} in
    '') ;;
    =[0-7][0-7][0-7] | =[0-7][0-7][0-7][0-7] | =0[0-7][0-7][0-7][0-7])
      _folder_mode=$(printf %o $((0$_mode & 0777 | (0$_mode & 0444) >> 2 | 0700))) _mode=$(printf %04o $((0$_mode)))
      ;;
    *) fail "\"${1#=}\" is not a file mode" 'write three or four octal digits, such as "0644"' || return ;;
  esac
  case $2 in
    = | =: | =-* | *:*:*) fail "\"${2#=}\" is not an owner" 'write user, user:group or :group' || return ;;
    *:*) _group=${_user#*:} _user=${_user%:*} ;;
  esac
  case $3 in
    =) fail '`sudo` is empty' 'give true, false or the name of a user' || return ;;
    =true | =True | =TRUE) _sudo=root ;;
    =false | =False | =FALSE) _sudo='' ;;
    *) _sudo=${3#=} ;;
  esac
  _settings=''
  add_settings mode "$_mode" folder_mode "$_folder_mode" user "$_user" group "$_group"
}

# add_settings NAME VALUE...
add_settings() {
  while [ $# -gt 0 ]; do
    quote "$2"
    _settings="$_settings$1=$_r; "
    shift 2
  done
}

# note_excludes FIRST WORD...
note_excludes() {
  shift "$1"
  append _exclude "$@"
}

names_folder() {
  case /$1 in */ | */. | */.. | /\~) ;; *) false ;; esac
}

# The name that a source has inside a folder.
source_name() {
  _r=${1%"${1##*[!/]}"}
  _r=${_r##*/}
  case $_r in '' | ..) _r=. ;; esac
}

# transfer_failed TASK, after a script of ours has ended with `_code` and `_complaint`.
transfer_failed() {
  local _cause="${_complaint%%"$_nl"*}" _where='' _advice='' _status="$_code"
  _code=''
  # A tool's complaint about a temporary file ends in the cause, and the rest would only confuse.
  case $_cause in 'tar: '*'Wrote only'* | 'tar: '*'short write'*) _cause='No space left on device' _complaint=$_cause ;; esac
  case $_cause in *.scc-* | 'cat: '*) _cause=${_cause##*: } ;; esac
  if [ "$_job_on" != local ]; then
    host_name "$_job_on"
    [ "$_r" != server ] || host_field "$_job_on" host
    _where=" on ${_r:-localhost}"
  fi
  case $_status:$_complaint in
    71:*) _advice='to put the file in that folder, end the destination in /' ;;
    72:*) case $1 in *[*?\[\{]*) _cause='nothing matches' ;; *) _cause='no such file or folder' ;; esac ;;
    73:*) fail "$_cause" 'give each host a destination of its own, such as "logs/${{ host.name }}/"' || return ;;
    74:*) _advice='remove it first, or leave it out with `exclude`' ;;
    *'No space left'* | *'uota exceeded'*) _advice='a file needs room beside the one that it replaces' ;;
    *'Permission denied'* | *'not permitted'*) [ -n "$_sudo" ] || _advice='set `sudo` to true to act as root' ;;
  esac
  fail "cannot $1$_where: ${_cause:-exit code $_status}" "$_advice"
}

# run_watched TASK CODE INPUT
run_watched() {
  run_script "$_become" "$2" "$_settings" "$3"
  set -- "$1" $?
  cancel_timer
  [ -n "$_has_stalled" ] || return "$2"
  format_duration "$_stall_limit"
  fail "cannot $1: the transfer made no progress for $_r" 'if the link is only slow, set SCC_STALL_TIMEOUT'
}

# transfer TASK CODE [INPUT] runs a script with `_settings`, and notes whether it changed anything.
transfer() {
  run_watched "$1" "$2" "${3-}" || return
  [ "$_code" = 0 ] || transfer_failed "$1" || return
  _code=''
  case $_heard in *changed*) _changed=true ;; esac
}
