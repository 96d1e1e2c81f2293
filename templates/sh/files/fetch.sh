# shellcheck shell=sh
# Fetches, by the protocol in templates/host/files/README.md.
# The host lists and sends; this machine surveys and receives.

# fetch_files SOURCE DESTINATION MODE OWNER SUDO [EXCLUDE...]
# needs: base64 tar awk
fetch_files() {
  local _job_on="${_acts_on:-0}" _settings='' _sudo='' _become='' _exclude='' _heard='' _complaint=''
  local _timer='' _stall_limit='' _has_stalled=''
  local _source="$1" _destination="$2" _kind='' _root='' _receiver_settings=''
  local _list="$_tmp/list.$_branch" _needs="$_tmp/needs.$_branch" _report="$_tmp/fetched.$_branch"
  begin_action "$1 -> $2" || return
  [ -n "$1" ] || fail 'the source is empty' || return
  [ -n "$2" ] || fail 'the destination is empty' || return
  file_settings "$3" "$4" "$5" || return
  _receiver_settings=$_settings
  enter_place "$_sudo" || return
  read_stall_limit || return
  [ $# = 5 ] || note_excludes 6 "$@"

  list_remote_source || return
  find_local_root || return
  in_turn claims claim_paths || return
  _settings=$_receiver_settings
  add_settings destination "$_root" encoding base64 is_fetch yes answer_early ''
  if [ "$_kind" = file ]; then
    fetch_file
  else
    fetch_tree
  fi
}

# Sets `_kind`, and leaves the entries in the file `_list` once they are known to stay inside the destination.
list_remote_source() {
  local _special=''
  _settings=''
  add_settings source "$_source" exclude "$_exclude" detail digests
  transfer_into "$_list.unchecked" "fetch $_source" _code_list || return
  read -r _kind <"$_list.unchecked"
  if ! awk "$_awk_checked_entries" "$_list.unchecked" >"$_list"; then
    _code=1 _complaint="the host's list of files cannot be read, or would land outside the destination"
    transfer_failed "fetch $_source"
    return
  fi
  sed -n "/^special/s/^[^.]*\.\/\(.*\)$_tab/\1/p" "$_list.unchecked" >"$_report"
  while IFS= read -r _special; do
    log warn "$_special is left out: it is not a file, folder or link"
  done <"$_report"
}

# Sets `_root` to where the source lands, with no link in it, and makes the folders above it. Only a link that the
# destination itself names is followed: one inside it may have come with an earlier fetch.
find_local_root() {
  local _name='' _links_followed=0
  name_inside "$_source" "$_destination"
  _name=$_r
  local_path "$_destination"
  _root=$_r
  [ -z "$_name" ] || _root=${_root%/}/$_name
  while [ -z "$_name" ] && [ -L "$_root" ]; do
    [ $((_links_followed += 1)) -le 40 ] ||
      fail "cannot write $_destination: too many levels of symbolic links" || return
    _r=$(readlink "$_root")
    case $_r in
      /*) _root=${_r%"${_r##*[!/]}"} ;;
      *) _root=${_root%/*}/${_r%"${_r##*[!/]}"} ;;
    esac
  done
  _r=$({ mkdir -p "${_root%/*}/" && cd -P "${_root%/*}/" && pwd; } 2>&1) ||
    fail "cannot write $_destination: ${_r##*: }" || return
  _root=${_r%/}/${_root##*/}
}

# In one run, a local path belongs to the first host that fetches to it.
claim_paths() {
  local _claimant=''
  host_name "$_job_on"
  _claimant=$_r
  true >>"$_tmp/claims"
  _r=$(HOST=$_claimant ROOT=$_root CLAIMS=$_tmp/claims awk "$_awk_claims" "$_list") && return
  fail "fetching from $_claimant would overwrite ${_r#*"$_tab"}, which this run fetches from ${_r%%"$_tab"*}" \
    'give each host a destination of its own, such as "logs/${{ host.name }}/"'
}

fetch_file() {
  local _source_mode='' _size='' _digest=''
  IFS=$_tab read -r _ _source_mode _size _digest _ <"$_list"
  add_settings source_mode "$_source_mode" size "$_size" append '' digest ''
  if [ ! -L "$_root" ] && [ "$_digest" = "$(run_here / _code_survey_file 2>/dev/null)" ]; then
    add_settings digest "$_digest"
    receive_nothing _code_receive_file
  else
    # A log may have grown since it was listed, and a file in /proc has no size.
    add_settings size ''
    true >"$_needs"
    receive_from_host _code_receive_file
  fi
}

fetch_tree() {
  run_here / _code_survey_tree <"$_list" >"$_needs" 2>"$_report" || note_receipt $? || return
  [ -s "$_needs" ] || return 0
  add_list_setting entries "$_needs"
  if asks_for_files "$_needs"; then
    receive_from_host _code_receive_tree
  else
    receive_nothing _code_receive_tree
  fi
}

# receive_nothing SCRIPT runs the receiver where at most modes, owners, folders and links differ.
receive_nothing() {
  run_here / "$1" </dev/null >"$_report" 2>&1
  note_receipt $?
}

# receive_from_host SCRIPT has the host send the files in `_needs`, and runs the receiver on them.
receive_from_host() {
  local _receiver="$1" _receiver_settings="$_settings" _settings='' _on_message=receive_files _received=''
  add_settings source "$_source" encoding base64
  add_list_setting entries "$_needs"
  run_watched "fetch $_source" _code_send_past_relays channel || return
  [ "$_code" = 0 ] || transfer_failed "fetch $_source" || return
  note_receipt "$_received"
}

# note_receipt STATUS, after a script on this machine has written what it had to say to the file `_report`.
note_receipt() {
  _code='' _heard=$(cat "$_report")
  case $1:$_heard in
    0:*changed*) _changed=true ;;
    # The word may have found no room.
    0:*) has_room || fail_for_room ;;
    *)
      # `sudo` acts on the host, so it is no remedy here.
      _code=$1 _complaint=$_heard _job_on=local _sudo=root
      transfer_failed "write $_destination"
      ;;
  esac
}

# The host sends nothing after the files until it hears from us, so sed may read ahead. Closing the shell stops it all.
receive_files() {
  local _on_abort=end_receiving _line='' _settings="$_receiver_settings"
  [ "$_message" = files ] || return 0
  [ -p "$_report.ended" ] || mkfifo "$_report.ended"
  true >"$_shell.meter"
  {
    sed -n "/$_edge/q;p" <&6 5>&- 7>&- | metered 5>&- 6>&- 7>&- | (
      run_here / "$_receiver" 3>&-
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
