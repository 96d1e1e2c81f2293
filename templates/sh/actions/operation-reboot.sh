# shellcheck shell=sh
# The controller's half of `reboot`: the host cannot wait for itself.

# with_reboot COMMAND...
with_reboot() {
  local _prepare_response=tell_own_boot _respond=await_new_boot _boot_id=/proc/sys/kernel/random/boot_id
  "$@"
}

tell_own_boot() {
  local _own_boot=''
  [ ! -r "$_boot_id" ] || read -r _own_boot <"$_boot_id"
  _response="__scc_own_boot=$_own_boot; "
}

# A job connects again by itself once the link has dropped. Until the host is back, any fault is to be expected.
await_new_boot() {
  local _old_boot='' _allowed='' _deadline=0 _last_seen='' _cwd=''
  read -r _old_boot _allowed <"$_data"
  clock
  _deadline=$((_r + _allowed * 1000))
  while clock && [ "$_r" -lt "$_deadline" ]; do
    pause 1000
    ! aborted || return
    _last_seen='it has not gone down'
    if ! run_script '' "cat $_boot_id" ''; then
      _last_seen=$_error
    elif [ "$_code" = 0 ] && [ "${_heard%"$_nl"}" != "$_old_boot" ]; then
      clock
      _response="__scc_seconds_left=$(((_deadline - _r) / 1000)); " _error='' _help='' _error_kind=''
      return 0
    fi
  done
  _code=''
  fail "the host is not back from its reboot after ${_allowed}s: $_last_seen"
}
