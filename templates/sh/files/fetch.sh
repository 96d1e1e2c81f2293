# shellcheck shell=sh
# fetch_files SOURCE DESTINATION MODE OWNER SUDO [EXCLUDE...]
# needs: base64 tar awk
fetch_files() {
  local _job_on="${_host:-0}" _settings='' _sudo='' _become='' _exclude='' _heard='' _complaint='' _into='' _line=''
  local _on_message=receive_files _report="$_tmp/fetched.$_branch" _received='' _unpack_settings=''
  local _timer='' _stall_limit='' _has_stalled=''
  begin_action "$1 -> $2" || return
  [ -n "$1" ] || fail 'the source is empty' || return
  [ -n "$2" ] || fail 'the destination is empty' || return
  file_settings "$3" "$4" "$5" && enter_place "$_sudo" || return
  read_stall_limit || return
  [ $# = 5 ] || note_excludes 6 "$@"
  ! names_folder "$2" || _into=yes
  local_path "$2"
  add_settings destination "$_r" into "$_into" claims "$_tmp/claims"
  source_name "$1"
  add_settings name "$_r"
  host_name "$_job_on"
  add_settings host "$_r"
  _unpack_settings=$_settings _settings=''
  add_settings source "$1" exclude "$_exclude" roots . task pack
  run_watched "fetch $1" "pack_all() ($_far_pack$_nl)$_nl$_far_send" channel || return
  warn_of_specials
  [ "$_code" = 0 ] || transfer_failed "fetch $1" || return
  _code='' _heard=$(cat "$_report")
  case $_received:$_heard in
    0:*changed*) _changed=true ;;
    0:*) ;;
    *) _code=$_received _complaint=$_heard _job_on=local _sudo=root && transfer_failed "write $2" ;;
  esac
}

warn_of_specials() {
  local _rest="$_complaint"
  _complaint=''
  while [ "$_rest" != "${_rest#*"$_nl"}" ]; do
    _line=${_rest%%"$_nl"*} _rest=${_rest#*"$_nl"}
    case $_line in
      'scc-special '*) log warn "${_line#* } is left out: it is not a file, folder or link" ;;
      *) _complaint=$_complaint$_line$_nl ;;
    esac
  done
}

# The host sends nothing after the files until it hears from us, so sed may read ahead. Closing the shell stops it all.
receive_files() {
  local _on_abort=end_receiving _line=''
  [ "$_message" = files ] || return 0
  [ -p "$_report.ended" ] || mkfifo "$_report.ended"
  true >"$_shell.meter"
  {
    sed -n "/$_edge/q;p" <&6 5>&- 7>&- | metered 5>&- 6>&- 7>&- | (
      set +f
      (eval "$_unpack_settings$_far_unpack")
      set -- $?
      cat >/dev/null
      echo "$1" >&3
    ) >"$_report" 2>&1 5>&- 6>&- 7>&- &
    watch_progress end_receiving
    aborted || until IFS= read -r _line <&3 || aborted; do :; done
  } 3<>"$_report.ended"
  cancel_timer
  _received=$_line _message=interrupted
  [ "$_line" != ended ] || aborted || _has_stalled=1
  case $_line in '' | ended) rm -f "$_report.ended" && return 1 ;; esac
  [ ! -e "$_shell.closed" ] || { _message='closed 255' && return 1; }
  echo >&5
}

end_receiving() { echo ended 1<>"$_report.ended"; }
