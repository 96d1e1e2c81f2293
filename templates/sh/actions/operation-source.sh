# shellcheck shell=sh
# The local files of an operation, which the host asks for: see templates/host/operations/source.sh.

# with_source PATH BASE HAS_BASE EMBED COUNT [EXCLUDE...] COMMAND... where COUNT is the number of excludes.
# needs: base64
with_source() {
  local _prepare_response=describe_source _respond=send_asked_files _source_words='' _source_name="$1" _exclude=''
  local _kind='' _source='' _source_root='' _source_file='' _size='' _source_mode='' _digest='' _end='' _kept_links=''
  local _list="$_tmp/list.$_branch" _trouble="$_tmp/packing.$_branch" _stall_limit='' _excludes_left="$5"
  append _source_words "$1" "$2" "$3" "$4"
  shift 5
  while [ $((_excludes_left -= 1)) -ge 0 ]; do
    note_excludes 1 "$1"
    shift
  done
  "$@"
}

describe_source() {
  local _settings=''
  read_stall_limit || return
  eval "resolve_source $_source_words" || { await_source; return; }
  if [ "$_kind" = file ] && [ -z "$_source_file" ]; then
    printf 'file\nfile\t%s\t%s\t%s\t.\t\n' "$_source_mode" "$_size" "$_digest" >"$_list"
  else
    list_source digests >"$_list" 2>"$_trouble" || blame_source "$_source_name" || return
  fi
  print_source_entries | sed '/^special/d' >"$_list.entries"
  add_list_setting __scc_source_entries "$_list.entries"
  if [ "$_kind" = file ]; then add_settings __scc_source_kind file; else add_settings __scc_source_kind folder; fi
  _response=$_settings
}

send_asked_files() {
  local _settings='' _destination="$_scratch/source" _needs="$_data" _sudo="$_become" _changed=''
  local _producer='' _feed=feed_job _on_message=note_stall _timer='' _has_stalled=''
  add_settings destination "$_destination" mode '' user '' group '' encoding base64 is_fetch ''
  if [ "$_kind" = file ]; then
    add_settings mode 0600
    measure_source_file && upload_file "send $_source_name"
  else
    send_needs "send $_source_name" "$_source_name"
  fi || discard_scratch
}

# Fails with the fault that was there. If it cannot remove the folder, a later operation sweeps that away.
discard_scratch() {
  set -- "$_error" "$_help"
  quote "$_scratch"
  run_stored "$_become" _code_discard_scratch "__scc_scratch=$_r; "
  _code=''
  fail "$@"
}
