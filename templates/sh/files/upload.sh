# shellcheck shell=sh
# Uploads, by the protocol in templates/host/files/README.md.
# This machine lists and sends; the host surveys and receives.

# upload_files PATH BASE HAS_BASE EMBED DESTINATION MODE OWNER SUDO [EXCLUDE...]
# needs: base64
upload_files() {
  local _job_on="${_acts_on:-0}" _destination="$5" _settings='' _sudo='' _become='' _exclude='' _heard='' _complaint=''
  local _producer='' _feed=feed_job _on_message=note_stall _timer='' _stall_limit='' _has_stalled=''
  local _kind='' _source='' _source_root='' _source_file='' _size='' _source_mode='' _digest='' _end='' _kept_links=''
  local _list="$_tmp/list.$_branch" _needs="$_tmp/needs.$_branch" _trouble="$_tmp/packing.$_branch" _job_stdin=''
  local _obstacle=''
  begin_looking "$1 -> $5" || return
  [ -n "$5" ] || fail 'the destination is empty' || return
  file_settings "$6" "$7" "$8" || return
  read_stall_limit || return
  [ $# = 8 ] || note_excludes 9 "$@"
  resolve_source "$1" "$2" "$3" "$4" || { await_source; return; }
  enter_place "$_sudo" || return
  name_inside "$1" "$5"
  [ -z "$_r" ] || _destination=${5%/}/$_r
  add_settings destination "$_destination" encoding base64 is_fetch '' answer_early ''
  [ -z "$_validate" ] || add_settings validate "$_validate"
  if [ -n "$_deletes" ]; then
    "$_deletes" "$1" && meet_obstacle
  elif [ "$_kind" = file ]; then
    measure_source_file && put_or_foresee write source_content upload_file "write $_destination"
  else
    list_tree "$1" && upload_listed_tree "$1" && meet_obstacle
  fi
}

# After `resolve_source` has failed. In a check, a step that was passed over may be what makes the source.
await_source() {
  [ -n "$_has_planned" ] && ! performer makes_changes || return 1
  depends_on "$_error"
  _changed=true
}

# list_tree PATH leaves the source's entries in `_job_stdin`.
list_tree() {
  list_source digests >"$_list" 2>"$_trouble" || blame_source "$1" || return
  _job_stdin=$(print_source_entries)$_nl
}

# upload_listed_tree PATH
upload_listed_tree() {
  local _named=''
  transfer_into "$_needs" "write $_destination" _code_survey_tree text || return
  _job_stdin=''
  [ -s "$_needs" ] || return 0
  name_tree_changes || return
  if performer makes_changes; then
    send_needs "write $_destination" "$1" || return
    [ -n "$_changed" ] || return 0
  fi
  report_named_changes
}

# send_needs TASK PATH sends what the survey's answer in `_needs` asks for.
send_needs() {
  add_list_setting entries "$_needs"
  if ! asks_for_files "$_needs"; then
    transfer "$1" _code_receive_tree
    return
  fi
  _producer=pack_needed_files
  transfer "$1" _code_receive_tree lines || blame_source "$2"
}

print_source_entries() {
  if [ -n "$_kept_links" ]; then
    sed 1d "$_list" | restore_links
  else
    sed 1d "$_list"
  fi
}

restore_links() {
  local _source=. _source_root="$_kept_links" _exclude=''
  list_source entries >"$_list.kept"
  awk "$_awk_kept_links" "$_list.kept" -
}

pack_needed_files() {
  local _settings=''
  add_settings source "$_source" encoding base64
  add_list_setting entries "$_needs"
  run_here "$_source_root" _code_send 2>"$_trouble"
}

# Fails. If this machine could not read the source, that is the cause, whatever the host made of it.
blame_source() {
  last_words "$_trouble"
  # A sender whose reader has stopped is not to blame.
  case $_r in
    *'Broken pipe'* | *'rite error'*) ;;
    ?*) fail "cannot read $1: $_r" ;;
  esac
  [ -n "$_error" ] || fail "cannot read $1"
  return 1
}

source_content() {
  if [ -n "$_source_file" ]; then
    cat <"$_source_file"
  else
    "$_embedded_content"
  fi
}

# If the content is cut short, the host notices by its size. If it is not the bundle's own, a last word spoils it.
encoded_content() {
  source_content | as_base64_lines
  [ -n "$_source_file" ] || bundle_is_intact || echo -spoilt
}

# That of a file in the bundle is known already.
measure_source_file() {
  if [ -n "$_source_file" ]; then
    [ -r "$_source_file" ] || fail "cannot read $_source_file: permission denied" || return
    _r=$(stat -L -c '%a %s' "$_source_file" 2>/dev/null || stat -L -f '%Mp%03Lp %z' "$_source_file")
    _source_mode=${_r% *} _size=${_r#* } _digest=''
    # A file that the kernel makes up, as in /proc and /sys, has the size of nothing or of a page.
    case $_size in 0 | 4096 | 16384 | 65536) _size=$(($(wc -c <"$_source_file"))) ;; esac
  else
    expect_intact_bundle || return
  fi
}

# upload_file TASK
upload_file() {
  add_settings size "$_size" source_mode "$_source_mode" append '' digest ''
  if [ "$_size" -le 32768 ]; then upload_small_file "$1"; else upload_large_file "$1"; fi
}

# It travels in the request. With its digest, a host that has it need not read it.
upload_small_file() {
  [ -n "$_digest" ] || _digest=$(source_content | sha256_of)
  add_settings digest "${_digest%% *}"
  _job_stdin=$(source_content | base64)$_nl
  [ -n "$_source_file" ] || expect_intact_bundle || return
  transfer "$1" _code_receive_file text && report_transfer "$_destination" "$_size" "$_size"
}

# It is sent only if the host does not have it.
upload_large_file() {
  local _digest_there=''
  transfer "$1" _code_survey_file || return
  _digest_there=${_heard%"$_nl"}
  [ -z "$_digest_there" ] || [ -n "$_digest" ] || _digest=$(source_content | sha256_of)
  if [ -n "$_digest_there" ] && [ "$_digest_there" = "${_digest%% *}" ]; then
    add_settings digest "$_digest_there"
    transfer "$1" _code_receive_file
  else
    _producer=encoded_content
    transfer "$1" _code_receive_file lines || {
      [ -n "$_source_file" ] || expect_intact_bundle
      return 1
    }
    report_transfer "$_destination" "$_size" "$_size"
  fi
}
