# shellcheck shell=sh
# `applied`: skips a step whose key the host has, and records the key of one that succeeds.

# apply_once COMMAND..., which makes the step's attempts. Its part `applied` sets `_key` and `_key_user`.
apply_once() {
  local _key='' _key_user='' _has_read_unknown='' _heard='' _line='' _verb=look _in_doubt="$_in_doubt"
  "$_step" applied && { [ -n "$_key" ] || fail '`applied` is empty'; } || { end_failed; return; }
  can_ask_records || { "$@"; return; }
  ! performer makes_changes || _verb=prepare
  if [ -n "$_in_doubt$_has_read_unknown" ] || ! ask_about_key "$_verb" "$_key" "$_key_user"; then
    [ -n "$_in_doubt$_has_read_unknown" ] || [ "$_error_kind:$_has_planned" = missing:1 ] || { end_failed; return; }
    _in_doubt=1
    "$@"
    return
  fi
  while next_heard_line; do
    ! belongs_here "${_line#for }" || { end_as skipped "$_key is applied"; return; }
  done
  "$@"
  # --only or --skip may have left out a part of it.
  case $_last_left_out in "$_step_id".[0-9]*) return 0 ;; esac
  stops_run || [ "$_end_status" = skipped ] || keeping_outcome record_key
}

record_key() {
  # The step has been done, so the first interrupt must not keep that from being recorded.
  local _in_watch=abandon
  if performer makes_changes && ! { ask_about_key record "$_key" "$_key_user" && "${_on_key_recorded:-:}"; }; then
    _error="the step succeeded, but $_key may not be recorded as applied: $_error"
    return 1
  fi
  local _changed=''
  report_change "apply $_key"
  _end_changed=true
}

# ask_about_key look|prepare|record|forget KEY USER. The keys of a user who has no home are kept by root.
ask_about_key() {
  ask_records "$3" _code_applied verb "$1" key "$2" || return
  case $_heard:$3 in
    "homeless$_nl:" | "homeless$_nl:root")
      fail 'the login user has no home that could keep the keys of `applied`' 'set `sudo` to true'
      ;;
    homeless*) ask_about_key "$1" "$2" root ;;
  esac
}
