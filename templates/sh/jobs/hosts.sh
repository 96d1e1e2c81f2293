# shellcheck shell=sh
# shellcheck disable=SC2016
_open_ssh=''

# Chooses how to reach the host `_job_on`.
open_host() {
  local _transport=slocal
  if [ -z "$_local" ]; then
    [ "$_job_on" != 0 ] || [ -n "$_has_server" ] ||
      fail 'this step has no host to run on' 'add a [server], give the step `hosts`, or pass --local' || return
    host_value "$_job_on" transport || return
    _transport=$_r
  fi
  case $_transport in
    slocal) open_as_login ;;
    '' | s | sauto | sssh2 | sopenssh) "$_open_ssh" ;;
    l?*) open_command "${_transport#l}" ;;
    *) fail "transport is \"${_transport#?}\"" 'use auto, ssh2, openssh, local, or a command as a list' ;;
  esac
}

# This machine, with only what a login on another host would have too.
open_as_login() {
  local _name=''
  _carrier='env -i'
  for _name in PATH HOME USER LOGNAME SHELL LANG LC_ALL LC_CTYPE LC_COLLATE LC_MESSAGES LC_NUMERIC LC_TIME LC_MONETARY \
    TERM TMPDIR TZ XDG_RUNTIME_DIR SSH_AUTH_SOCK; do
    process_env "$_name" || continue
    quote "$_name=$_r"
    _carrier="$_carrier $_r"
  done
  _carrier="$_carrier"' sh -c "$_bootstrap"'
}

# Any command that carries a shell. It is given the one word `sh`, and the rest travels on stdin.
open_command() {
  local _word=''
  eval "set -- ${_first_carrier:-$1}"
  _carrier=''
  for _word; do
    quote "${_word#?}"
    _carrier="$_carrier $_r"
  done
  _word=${_word#?}
  case ${_word##*/} in sh | ash | bash | dash | ksh | zsh) ;; *) _carrier="$_carrier sh" ;; esac
  _first_line="exec sh -c 'printf \"\\036%s%s\\n\" $_prompt_token hello; $_loop'"
  _may_kill=1 _why_closed=command_failed
  [ -z "$_first_carrier" ] || return 0
  connect_limit "$_job_on" || return
  _open_limit=${_r:-20000}
}

connect_limit() {
  host_field "$1" connect_timeout || return
  [ -z "$_r" ] || to_duration "s$_r" connect_timeout
}

command_failed() {
  local _said=''
  handshake_words
  _said=$_r
  [ "$_message" != late ] || _said=": no answer within $((_open_limit / 1000)) s"
  eval "set -- $_carrier"
  place_name
  host_fault "cannot reach $_r through \`$*\`${_said:-: it ended with exit code ${_message#closed }}" \
    'the command must start that shell and pass on its input, as `docker exec -i NAME` does'
}
