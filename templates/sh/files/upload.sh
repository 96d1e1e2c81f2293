# shellcheck shell=sh
# upload_files PATH BASE HAS_BASE EMBED DESTINATION MODE OWNER SUDO [EXCLUDE...]
# needs: base64
upload_files() {
  local _job_on="${_host:-0}" _destination="$5" _settings='' _sudo='' _become='' _exclude='' _heard='' _complaint=''
  local _producer='' _feed=feed_job _on_message=note_stall _timer='' _stall_limit='' _has_stalled=''
  local _kind='' _source='' _roots='' _source_file='' _size='' _source_mode='' _digest='' _end='' _into=''
  begin_action "$1 -> $5" || return
  [ -n "$5" ] || fail 'the destination is empty' || return
  file_settings "$6" "$7" "$8" || return
  read_stall_limit || return
  [ $# = 8 ] || note_excludes 9 "$@"
  resolve_source "$1" "$2" "$3" "$4" && enter_place "$_sudo" || return
  ! names_folder "$5" || _into=yes
  source_name "$1"
  if [ "$_kind" = file ]; then
    [ -z "$_into" ] || _destination=${5%/}/$_r
    upload_file
  else
    add_settings destination "$5" name "$_r" into "$_into" host '' claims ''
    _producer=pack_for_upload
    true >"$_tmp/packing.$_branch"
    transfer "write $5" "$_far_unpack" stream || blame_source "$1"
  fi
}

pack_for_upload() { pack_source pack 2>"$_tmp/packing.$_branch"; }

blame_source() {
  case $_error in *'only part of the files arrived'*) last_words "$_tmp/packing.$_branch" ;; *) _r='' ;; esac
  [ -z "$_r" ] || fail "cannot read $1: $_r"
  return 1
}

source_content() {
  if [ -n "$_source_file" ]; then cat <"$_source_file"; else "$_embedded_content"; fi
}

encoded_content() { source_content | base64; }

# A file of more than 32 KiB is sent only if the host does not have it.
upload_file() {
  local _sum=''
  if [ -n "$_source_file" ]; then
    [ -r "$_source_file" ] || fail "cannot read $_source_file: permission denied" || return
    _r=$(stat -L -c '%a %s' "$_source_file" 2>/dev/null || stat -L -f '%Mp%Lp %z' "$_source_file")
    _source_mode=${_r% *} _size=${_r#* } _digest=''
  fi
  add_settings destination "$_destination" size "$_size" new_mode "$_source_mode" append '' sum ''
  if [ "$_size" -gt 32768 ]; then
    transfer "write $_destination" "$_far_digest_file" || return
    _changed=false
    [ -z "$_heard" ] || _sum=${_digest:-$(source_content | sha256_of)}
    case $_heard in "${_sum%% *}"?* | ?"${_sum%% *}"?*) ;; *) _sum='' ;; esac
  fi
  if [ -n "$_sum" ]; then
    add_settings sum "${_sum%% *}"
    transfer "write $_destination" "$_far_put_file"
  else
    _producer=encoded_content
    transfer "write $_destination" "base64 -d | ($_far_put_file$_nl)" stream && report_transfer "$_destination" "$_size" "$_size"
  fi
}
