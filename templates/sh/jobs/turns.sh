# shellcheck shell=sh
# What branches must agree on goes through files, since they share no variables.

# claim_file PATH [TEXT] makes a file that does not exist yet. Of several branches that try, one succeeds, even on a disk
# that has no room for the text.
claim_file() {
  set -C
  { { [ -z "${2-}" ] || printf '%s\n' "$2" || true; } >"$1"; } 2>/dev/null
  set -- $?
  set +C
  return "$1"
}

# take_turn NAME [TRIES] waits until no other branch holds NAME, or has looked so many times. Each look costs a process,
# so they grow rarer, up to four a second. The run's own process only waits while it has branches, so it needs no turn.
take_turn() {
  local _holder='' _again='' _tries="${2:--1}" _hundredths=100
  [ "$_branch" != 0 ] || return 0
  until claim_file "$_tmp/turn.$1" "$_pid"; do
    ! aborted && { [ -e "$_tmp/turn.$1" ] || has_room || fail_for_room; } || return 1
    [ $((_tries -= 1)) != 0 ] || return 0
    if read -r _holder 2>/dev/null <"$_tmp/turn.$1" && ! kill -0 "$_holder" 2>/dev/null; then
      # The holder may have ended its turn and then exited just now, and another may have the turn already.
      if read -r _again 2>/dev/null <"$_tmp/turn.$1" && [ "$_again" = "$_holder" ]; then end_turn "$1"; fi
    fi
    [ "$_hundredths" -ge 124 ] || _hundredths=$((_hundredths + 3))
    sleep "0.${_hundredths#1}"
  done
}

end_turn() { [ "$_branch" = 0 ] || rm -f "$_tmp/turn.$1"; }

# in_turn NAME COMMAND...
in_turn() {
  local _turn="$1" _returned=0
  shift
  take_turn "$_turn" || return
  "$@" || _returned=$?
  end_turn "$_turn"
  return "$_returned"
}

# A number for a line of text, the same in every branch. On a full disk it is a new one each time, since two texts must
# never share one: it may name the connection to a host.
number_for() {
  local _line='' _number=0
  printf '%s\n' "$1" >>"$_tmp/numbered"
  while IFS= read -r _line; do
    [ "$_line" != "$1" ] || { _r=$_number && return; }
    _number=$((_number + 1))
  done <"$_tmp/numbered"
  _r=$((_pid * 1000000 + (_serial += 1)))
}
