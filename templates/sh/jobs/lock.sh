# shellcheck shell=sh
# The same lock as a Node bundle's: a job that lasts as long as its stdin, in a shell of its own.

# start_locking NAME WAIT
start_locking() {
  _lock_name=$1 _lock_wait=0 _lock_file=$1
  [ -z "$2" ] || { to_duration "$2" wait && _lock_wait=$_r; } || return
  case $1 in *[!A-Za-z0-9_-]*)
    _lock_file=$(printf %s "$1" | od -An -v -tu1 | awk '{ for (i = 1; i <= NF; i++) { c = sprintf("%c", $i + 0)
      if ($i >= 128 || c !~ /[A-Za-z0-9_-]/) c = sprintf($i >= 128 && $i < 192 ? "%02x" : "%%%02x", $i)
      printf "%s", c } }')
    ;;
  esac
  [ -n "$_lock_file" ] && [ ${#_lock_file} -le 150 ] || fail "a lock's name must have from 1 to 150 letters, digits or dashes" || return
  _lock_holder="${SUDO_USER:-${USER:-${LOGNAME:-uid $(id -u)}}}@$(uname -n) ($_scenario, process $$)"
  at_exit release_locks
}

lock_this_machine() {
  local _job_on=local
  ensure_lock
}

is_lock_held() { [ -s "$_record" ] && IFS= read -r _r <"$_record" && [ ! -e "$_r.closed" ]; }

ensure_lock() {
  local _record="$_tmp/lock.$_job_on"
  is_lock_held || in_turn "lock.$_job_on" acquire_lock
}

# A refusal stands for the whole run: an `on-fail` that got the lock later would undo the other run's work.
acquire_lock() {
  local _wait="$_lock_wait" _deadline=0 _ties=0 _other='' _said='' _is_told=''
  ! is_lock_held || return 0
  [ ! -s "$_record.refused" ] || { IFS= read -r _said <"$_record.refused"; fail "$_said"; return; }
  place_name
  if [ -s "$_record" ]; then
    log warn "the lock on $_r was lost with the connection; taking it again"
    _wait=0
  fi
  _said="the lock \"$_lock_name\" on $_r is held by"
  clock
  _deadline=$((_r + _wait))
  while claim_lock; do
    [ -n "$_other" ] || return 0
    # Two runs that claim at the same moment both step back, and try again after a random pause.
    case $_other in claimed*) [ $((_ties += 1)) -gt 12 ] || { pause $(($(od -An -N1 -tu1 /dev/urandom) * _ties / 3)); continue; } ;; esac
    clock
    if [ "$_r" -ge "$_deadline" ]; then
      _r='it is free as soon as that run ends'
      [ "$_wait" -gt 0 ] || _r="$_r"'; `lock = { name = "…", wait = "10m" }` waits for it'
      printf '%s\n' "$_said ${_other#* }" >"$_record.refused"
      fail "$_said ${_other#* }" "$_r"
      return
    fi
    _r=$((_deadline - _r))
    set -- $((_r < 700 ? _r : 700))
    [ -n "$_is_told" ] || log warn "$_said ${_other#* }; waiting"
    _is_told=1
    pause "$1"
  done
  return 1
}

# Leaves in `_other` who has it, if another run does. Any user of the host can write that text, so it loses its control
# characters.
claim_lock() {
  local _sink=hear_lock _on_message=keep_lock _become='' _form=code _input=channel _cwd='' _job_stdin='' _code='' _values=''
  local _interpreter='' _environment='' _job_errexit='' _job_detach='' _heard='' _complaint='' _own_transport='' _word=''
  local _text="$_code_start_lock"
  for _word in "script=$_code_hold_lock" "run=$_run_id" "name=$_lock_file" \
    "holder=$_lock_holder since $(date -u '+%Y-%m-%d %H:%M:%S') UTC"; do
    quote "${_word#*=}"
    _values="$_values${_word%%=*}=$_r; "
  done
  _other=''
  with_shell perform || return
  case $_heard in
    '') is_lock_held && return ;;
    'held '* | 'claimed '*) _other=$(printf %s "${_heard%"$_nl"}" | tr '\001-\037\177' ' ' | cut -c1-310) && return ;;
  esac
  place_name
  fail "the lock \"$_lock_name\" could not be taken on $_r: ${_complaint%"$_nl"}"
}

hear_lock() {
  if [ "$2" = "taken$_nl" ]; then _message=taken _is_message=1; else hear "$@"; fi
}

keep_lock() {
  [ "$_message" = taken ] || return 0
  true >"$_shell.beats"
  printf '%s\n' "$_shell" >"$_record"
  printf '%s\n' "$_shell" >>"$_tmp/locks"
  _message=handled _is_spent=kept
  return 1
}

# The next run must not find them still held.
release_locks() {
  local _shell='' _tries=150
  [ -s "$_tmp/locks" ] || return 0
  while IFS= read -r _shell; do close_shell "$_shell"; done <"$_tmp/locks"
  while IFS= read -r _shell; do
    while [ ! -e "$_shell.ended" ] && [ $((_tries -= 1)) -gt 0 ]; do sleep 0.02 2>/dev/null; done
  done <"$_tmp/locks"
  return 0
}
