# shellcheck shell=sh
# A long-lived shell is some files that start with `_shell`: the FIFOs `in` and `out`, its `facts`, and its `turn`, which
# counts its jobs and names the scripts that it has stored.
# Any branch may claim a free one. One that is never given back is never used again.
_open_host='' _take_lock='' _enter_sudo=''
# A command, as a list's items, that reaches the host for this one job alone.
_own_transport=''

# needs: sh head mkfifo od sed
prepare_shells() {
  random_hex && _token=$_r && random_hex && _run_id=$_r && random_hex && _public_token=$_r || return
  _edge=$_separator$_token
  at_exit close_shells
  watch_for_missed_signal
}

# 64 random bits. Linux gives them without a process.
random_hex() {
  if read -r _r 2>/dev/null </proc/sys/kernel/random/uuid && [ "${#_r}" = 36 ]; then
    _r=${_r%%-*}${_r#*-*-*-*-????}
  else
    # shellcheck disable=SC2046
    set -- $(od -An -N8 -tx4 /dev/urandom)
    [ "$#" = 2 ] && _r=$1$2 || fail 'cannot read /dev/urandom'
  fi
}

# with_shell COMMAND... runs it with a shell of `_become` on `_job_on`, whose input is descriptor 5 and output 6.
with_shell() {
  local _shell='' _shell_turn=0 _stored='' _is_spent='' _returned=0 _shell_identity=''
  { [ -z "$_own_transport" ] && claim_shell; } || open_shell || return
  "$@" 6<"$_shell.out" 5<>"$_shell.in" || _returned=$?
  case $_is_spent$_own_transport in
    '') echo "$((_shell_turn + 1)) $_stored" 2>/dev/null 1<>"$_shell.turn" || close_shell "$_shell" ;;
    kept) ;;
    *) close_shell "$_shell" ;;
  esac
  [ ! -e "$_tmp/other-users.$_job_on" ] || retire_shells is_of_other_user
  return "$_returned"
}

# A process keeps the groups that it began with, and a job of another user may have changed this user's.
is_of_other_user() { [ -n "$1" ] && [ "$1" != root ] && [ "$1" != "$_become" ]; }

# retire_shells TEST: no shell of `_job_on` whose user passes the test gets another job. A busy one finishes its own.
retire_shells() {
  local _number=0 _each='' _user='' _turn='' _scripts=''
  while _each=$_tmp/shell.$_job_on.$((_number += 1)) && [ -e "$_each.made" ]; do
    [ ! -e "$_each.closed" ] && [ -s "$_each.facts" ] && IFS= read -r _user <"$_each.facts" && "$1" "$_user" || continue
    true >"$_each.retired"
    if [ -s "$_each.turn" ] && read -r _turn _scripts <"$_each.turn" && claim_file "$_each.turn.$_turn"; then close_shell "$_each"; fi
  done
}

claim_shell() {
  local _number=0 _user='' _holder=''
  while _shell=$_tmp/shell.$_job_on.$((_number += 1)) && [ -e "$_shell.made" ]; do
    if [ -e "$_shell.closed" ] || [ ! -s "$_shell.turn" ] || [ -e "$_shell.retired" ]; then continue; fi
    { IFS= read -r _user && read -r _shell_identity; } <"$_shell.facts"
    [ "$_user" = "$_become" ] && read -r _shell_turn _stored <"$_shell.turn" && read -r _holder <"$_shell.holder" &&
      kill -0 "$_holder" 2>/dev/null && claim_file "$_shell.turn.$_shell_turn" && return
  done
  _shell_turn=0 _stored=''
  return 1
}

# When a link drops, the host's other shells end a moment later, the lock's among them. The next step must not count on
# them. Those that stay are on another link.
await_lost_shells() {
  local _number=0 _other='' _tries=50
  while _other=$_tmp/shell.$_job_on.$((_number += 1)) && [ -e "$_other.made" ]; do
    while [ ! -e "$_other.closed" ] && [ $((_tries -= 1)) -gt 0 ]; do pause 20; done
  done
}

shell_path() { { read -r _r && read -r _r && IFS= read -r _r; } <"$_shell.facts"; }

close_shell() {
  local _holder=''
  [ -s "$1.holder" ] && read -r _holder <"$1.holder" || return 0
  # A session recorder's terminal may never pass on that the channel has closed.
  [ ! -e "$1.terminal" ] || (echo bye &) 1<>"$1.in" 2>/dev/null
  kill "$_holder" 2>/dev/null
  true >"$1.holder"
  true >"$1.closed"
}

# close_shells [HOST]
close_shells() {
  local _each=''
  set +f
  # shellcheck disable=SC2086
  set -- "$_tmp"/shell.${1:-*}.*.made
  set -f
  for _each; do close_shell "${_each%.made}"; done
}

# An opener sets `_channel_command`, the quoted words of a command that runs `_code_loop`, and may set the others.
open_shell() {
  local _channel_command='' _reads_ahead='' _channel_kind=pipes _may_kill='' _why_closed=no_shell_started
  local _open_limit='' _tries=4 _may_retry='' _link='' _links=''
  while :; do
    if [ "$_job_on" = local ]; then _channel_command='eval "$_code_loop"'; else "$_open_host" || return; fi
    start_channel || return
    shake_hands 5<>"$_shell.in" 6<>"$_shell.out" && return
    close_shell "$_shell"
    [ -n "$_may_retry" ] && [ $((_tries -= 1)) -gt 0 ] || return 1
    _may_retry=''
  done
}

start_channel() {
  local _number=1
  while [ -e "$_tmp/shell.$_job_on.$_number.made" ] || ! claim_file "$_tmp/shell.$_job_on.$_number.made"; do
    [ -e "$_tmp/shell.$_job_on.$_number.made" ] || fail_for_room || return
    _number=$((_number + 1))
  done
  _shell=$_tmp/shell.$_job_on.$_number
  mkfifo "$_shell.in" "$_shell.out" 2>/dev/null ||
    fail "cannot make a FIFO in $_tmp" 'set TMPDIR to a folder on a file system that has them' || return
  eval "set -- $_channel_command"
  start_apart sh -c "$_code_channel" scc "$_shell" "$_edge" $$ "$_tmp" "$_may_kill" "$@" </dev/null
}
