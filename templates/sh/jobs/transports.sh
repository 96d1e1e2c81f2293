# shellcheck shell=sh
# The commands that reach a shell on a host, ssh aside.
_open_ssh=''

# Chooses how to reach the host `_job_on`.
open_host() {
  local _transport=slocal
  if [ -z "$_local" ]; then
    [ "$_job_on" != 0 ] || [ -n "$_has_server" ] || refuse_no_host || return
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
  _channel_command='env -i'
  for _name in PATH HOME USER LOGNAME SHELL LANG LC_ALL LC_CTYPE LC_COLLATE LC_MESSAGES LC_NUMERIC LC_TIME LC_MONETARY \
    TERM TMPDIR TZ XDG_RUNTIME_DIR SSH_AUTH_SOCK; do
    process_env "$_name" || continue
    quote "$_name=$_r"
    _channel_command="$_channel_command $_r"
  done
  _channel_command="$_channel_command"' sh -c "$_code_loop"'
}

# Any command that reaches a shell. It is given the one word `sh`, and the rest travels on stdin.
open_command() {
  local _word=''
  eval "set -- ${_own_transport:-$1}"
  _channel_command=''
  for _word; do
    quote "${_word#?}"
    _channel_command="$_channel_command $_r"
  done
  _word=${_word#?}
  case ${_word##*/} in sh | ash | bash | dash | ksh | zsh) ;; *) _channel_command="$_channel_command sh" ;; esac
  _reads_ahead=1 _may_kill=1 _why_closed=command_failed
  [ -z "$_own_transport" ] || return 0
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
  eval "set -- $_channel_command"
  place_name
  host_fault "cannot reach $_r through \`$*\`${_said:-: it ended with exit code ${_message#closed }}" \
    'the command must start that shell and pass on its input, as `docker exec -i NAME` does'
}

# Before the first step: a host's fields must have values, and the program that reaches it must be here. One that is
# named by a path may be made by a step.
check_host() {
  local _field='' _program=ssh
  [ -z "$_local" ] || return 0
  [ "$1" != 0 ] || [ -n "$_has_server" ] || refuse_no_host || return
  for _field in host port username password private_key passphrase sudo_password sudo jump host_key connect_timeout tty \
    ssh_config ssh_options; do
    host_value "$1" "$_field" || return
  done
  host_value "$1" transport || return
  case $_r in
    slocal) return 0 ;;
    l?*) eval "set -- \"\$1\" ${_r#l}" && _program=${2#?} ;;
  esac
  host_name "$1"
  [ "$_program" != "${_program#*/}" ] || command -v "$_program" >/dev/null ||
    fail "$_r is reached through \"$_program\", which is not on this machine's PATH" 'install it first'
}

refuse_no_host() { fail 'this step has no host to run on' 'add a [server], give the step `hosts`, or pass --local'; }
