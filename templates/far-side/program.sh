# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Starts a job's program. `_scc_code` is shell code, quoted words, a script's text, or a printf format for its bytes.
# shellcheck disable=SC2016,SC2059,SC2086

# It must come first, since bash numbers the lines of the code from the line of this `eval`.
_scc_eval() { eval "$_scc_code"; }

_scc_save() {
  case $_scc_form in
    text) _scc_body=%s$(printf '%s.' "$_scc_code" | LC_ALL=C sed 's/[\\%]/&&/g') && _scc_body=${_scc_body%.} ;;
    bytes | compiled) _scc_body=$_scc_code ;;
    *) return ;;
  esac
  if [ "$_scc_form" = compiled ]; then _scc_stash "$1" script -x; else _scc_stash "$1" script -f; fi
}

_scc_fault() {
  _scc_say fault "$1"
  [ -z "$_scc_dir" ] || rm -rf "$_scc_dir"
  exit 1
}

# `~` is the login user's home under sudo too.
_scc_anchor() {
  case $1 in /*) _scc_x=$1 ;; \~ | \~/*) _scc_x=$_scc_home${1#?} ;; *) _scc_x=./$1 ;; esac
}

_scc_start() {
  if [ -n "$_scc_cwd" ]; then
    _scc_anchor "$_scc_cwd"
    [ -d "$_scc_x" ] || _scc_fault missing
    cd "$_scc_x" 2>/dev/null || _scc_fault closed
  fi
  _scc_via=''
  if [ -z "$_scc_log" ]; then
    _scc_fed
    exit
  fi
  _scc_anchor "$_scc_log"
  (: >>"$_scc_x") 2>/dev/null || _scc_fault log
  _scc_via=$(command -v setsid)
  trap '' HUP
  exec >>"$_scc_x" 2>&1
  {
    (_scc_fed)
    [ -z "$_scc_dir" ] || rm -rf "$_scc_dir"
  } &
}

_scc_fed() {
  if [ "$_scc_input" = text ]; then printf %s "$_scc_stdin" 2>/dev/null | _scc_program; else _scc_program; fi
}

# What the shell cannot export stays in the arguments, behind `env`.
_scc_program() {
  eval "set -- $_scc_env"
  for _scc_x; do
    shift
    case ${_scc_x%%=*} in
      [0-9]* | *[!A-Za-z0-9_]* | UID | EUID | PPID | GROUPS | SECONDS | SHELLOPTS | BASHOPTS | BASH_VERSINFO)
        case $_scc_x in *=*) set -- "$@" "$_scc_x" ;; esac
        ;;
      "$_scc_x") unset "$_scc_x" ;;
      *) export "${_scc_x?}" ;;
    esac
  done
  [ $# = 0 ] || set -- env "$@"
  case $_scc_form in
    code | plain) _scc_run_code "$@" ;;
    argv)
      eval "set -- \"\$@\" $_scc_code"
      case $1 in -*) set -- env -- "$@" ;; esac
      exec $_scc_via "$@"
      ;;
    *) _scc_run_file "$@" ;;
  esac
}

# In a subshell, `$$` would be the long-lived shell.
_scc_run_code() {
  case $#$_scc_shell$_scc_via in 0) ;; *) _scc_new_shell "$@" ;; esac
  case $_scc_code in *'$$'* | *'${$}'*) _scc_new_shell ;; esac
  eval "$_scc_values"
  if [ -n "$_scc_errexit" ]; then
    # shellcheck disable=SC3040
    command set -o pipefail 2>/dev/null
    set -e
  fi
  [ "$_scc_form" != plain ] || ! _scc_is_program "${_scc_code%% *}" 2>/dev/null || _scc_code="exec $_scc_code"
  _scc_eval "$@"
}

# One command of ordinary words can take the subshell's place, which saves a fork, unless bash runs it itself. Only a
# program gets into bash's table of paths.
# shellcheck disable=SC3045
_scc_is_program() { [ -n "$BASH_VERSION" ] && case $1 in */*) ;; *) hash "$1" && hash -t "$1" >/dev/null ;; esac; }

# The code travels on a pipe, never in an argument.
_scc_new_shell() {
  eval "set -- \"\$@\" ${_scc_shell:-$_scc_sh}"
  {
    printf '%s%s%s' "$_scc_values" "${_scc_errexit:+(set -o pipefail) 2>/dev/null && set -o pipefail; set -e; }" "$_scc_code" 4<&- 5>&- |
      $_scc_via "$@" -c 'eval "exec 3<&-; $(command -p cat <&3 || cat <&3)"' scc 3<&0 <&4 4<&- 2>&5 5>&-
  } 4<&0 5>&2 2>/dev/null # If it is killed, the notice would quote this code.
  exit
}

# The interpreter is started by name, so the file needs no right to run, and a pipe will do where none can be made.
_scc_run_file() {
  [ "$_scc_form" = compiled ] || eval "set -- \"\$@\" ${_scc_shell:-$_scc_sh}"
  [ -z "$_scc_dir" ] || exec $_scc_via "$@" "$_scc_dir/script"
  [ "$_scc_form" != compiled ] || _scc_fault program
  { printf "$_scc_body" 4<&- | $_scc_via "$@" /dev/fd/3 3<&0 <&4 4<&-; } 4<&0
}
