# shellcheck shell=sh
# This shell's own settings, its folder of working files, and the programs that it needs.

# needs: mktemp rm cat
start_shell() {
  # These two have rules of their own, unless they were started as `sh`.
  [ -z "${ZSH_VERSION-}" ] || emulate sh
  # shellcheck disable=SC3040
  [ -z "${YASH_VERSION-}" ] || set -o posix
  set -f +aeu
  replace_closed_streams
  if ! command -v local >/dev/null; then
    echo 'error: this script needs a shell that has `local`, such as dash, bash or ash' >&2
    exit 2
  fi
  IFS=" $_tab$_nl"
  _had_locale=${LC_ALL+1} _locale=${LC_ALL-} _pid=$$ _tmp=''
  export LC_ALL=C
  check_programs || return
  learn_constants
  make_folder || return
  resolve_path "$_start_folder" "$0"
  _folder=${_r%/*}
  _folder=${_folder:-/}
  trap_signals
  clock
  _run_began=$_r
  if [ -t 2 ]; then
    [ -n "${NO_COLOR-}" ] || [ "${TERM-}" = dumb ] || _has_colour=1
    [ ! -t 1 ] || _shares_screen=1
    [ ! -t 0 ] || _can_ask=1
  fi
}

# As in Node, a stream that the caller has closed is /dev/null. Otherwise the next file to be opened would take its place.
replace_closed_streams() {
  if [ -e /dev/fd/0 ] && [ -e /dev/fd/1 ] && [ -e /dev/fd/2 ]; then return 0; fi
  (true 3>&2) || exec 2>/dev/null
  (true 3>&1) 2>/dev/null || exec >/dev/null
  (true 3<&0) 2>/dev/null || exec </dev/null
}

# One subshell serves for both the control characters and the working directory.
learn_constants() {
  _r=$(printf '\033 \r \036 \1\2\3\4\5\6\7\10\13\14\16\17\20\21\22\23\24\25\26\27\30\31\32\34\35\37\177 '; pwd -P)
  _start_folder=${_r#* * * * }
  # shellcheck disable=SC2086
  set -- $_r
  _escape=$1 _cr=$2 _separator=$3 _controls=$1$2$3$4
}

make_folder() {
  trap remove_folder EXIT
  _tmp=$(exec mktemp -d "${TMPDIR:-/tmp}/scc.XXXXXXXXXX" 2>/dev/null) || _tmp=$(mktemp -d /tmp/scc.XXXXXXXXXX) || return
  resolve_path "$_start_folder" "$_tmp"
  _tmp=$_r _mark=scc-${_tmp##*.}$$
  _nul="<nul-$_mark>"
}

# Succeeds if the working folder takes more data. What it writes is given up at once.
has_room() {
  { echo >"$_tmp/room"; } 2>/dev/null && true >"$_tmp/room"
}

fail_for_room() { fail "cannot write in $_tmp" 'free some space, or set TMPDIR'; }

# A shell that is still starting may add a file meanwhile, but not once the folder has another name.
remove_folder() {
  [ -z "$_tmp" ] || rm -rf "$_tmp" 2>/dev/null || { mv "$_tmp" "$_tmp.ended" && rm -rf "$_tmp.ended"; }
}

# require_programs NAME|NAME...
require_programs() {
  local _choices='' _program='' _missing='' IFS='|'
  for _choices; do
    for _program in $_choices; do
      ! command -v "$_program" >/dev/null 2>&1 || continue 2
    done
    replace_all "$_choices" '|' ' or '
    _missing="$_missing, $_r"
  done
  [ -n "$_missing" ] || return 0
  printf '%s\n' "error: this script needs programs that are not on the PATH: ${_missing#, }" \
    '  help: install them, or build the scenario with --target node' >&2
  return 1
}
