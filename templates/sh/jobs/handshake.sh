# shellcheck shell=sh
# The first exchange with a new shell.

# sshd's own words, after which it runs `passwd` on a terminal and otherwise ends the session.
_expiry_warning='WARNING: Your password has expired.'

# Takes a new channel to a shell that is ready for jobs. Nothing is sent ahead of a stage that might read too much: a shell
# that reads ahead, a terminal that is not raw yet, sudo, or the `head` that takes the session's code.
# What rc files print is kept only to explain a failure.
shake_hands() {
  local _on_abort=interrupt_reader _timer='' _returned=0
  local _sink=hear_handshake _heard='' _shell_path='' _stdout_part='' _stderr_part='' _message=''
  ! aborted || return 1
  [ -z "$_open_limit" ] || after_seconds $((_open_limit / 1000)) 9 tell_reader late
  greet_shell || _returned=1
  cancel_timer
  return "$_returned"
}

hear_handshake() {
  case $2 in
    *"$_separator$_public_token"*)
      _message=${2##*"$_separator$_public_token"} _is_message=1
      _message=${_message%"$_nl"}
      ;;
    *scc-found-a-terminal*) _message=recorded _is_message=1 ;;
    *"$_expiry_warning"*) _message=late _is_message=1 _heard=$2 ;;
    *_scc* | "$_nl") ;;
    # sudo says this after "unknown user", which is the cause to show.
    'sudo: error initializing audit plugin'*) _heard=${_heard:-$2} ;;
    *) _heard=$2 ;;
  esac
}

greet_shell() {
  local _login_words=''
  [ -z "$_reads_ahead" ] || printf '%s\n' "exec sh -c '$_code_greet' scc $_public_token $_channel_kind" >&5
  if [ -n "$_reads_ahead" ] || [ "$_channel_kind" = terminal ]; then expect_message hello || return; fi
  [ -z "$_become" ] || "$_enter_sudo" || return
  eval "set -- $_login_words"
  send_call "$_code_load" "$_token" "$_run_id${_shell##*.}x" "$_channel_kind" lines "$_nul" dash "$@" || return
  printf '%s\n' "$_code_session" >&5
  expect_message ready && note_facts && expect_message ready && note_facts || return
  # On a full disk nobody can learn whose shell this is, so it serves this one job.
  printf '%s\n' "$_become" "$_shell_identity" "$_shell_path" 2>/dev/null >"$_shell.facts" || true >"$_shell.retired"
  [ "$_channel_kind" != terminal ] || true >"$_shell.terminal"
}

# One `ready` is from stderr, and bare. The other has three words that identify the shell, and its PATH.
note_facts() {
  [ "$_message" != ready ] || return 0
  _message=${_message#ready }
  _shell_path=${_message#* * * }
  _shell_identity=${_message%" $_shell_path"}
}

expect_message() {
  next_message
  while [ "$_message" = drained ]; do next_message; done
  # The time limit is for the first word.
  cancel_timer
  case $_message in
    "$1"*) return 0 ;;
    interrupted) aborted ;;
    *) "$_why_closed" ;;
  esac
  return 1
}

# What the host, or the command that reaches it, last printed, after a colon.
handshake_words() {
  last_words "$_shell.said"
  _r=${_r:-${_heard%"$_nl"}}
  _r=${_r:+: ${_r%"$_cr"}}
}

login_stalled() {
  local _said=''
  handshake_words
  _said=$_r${_stdout_part:+${_r:+;} $_stdout_part}
  place_name
  case $_said in
    *"$_expiry_warning"*)
      host_fault "cannot log in to $_r: the account's password has expired" 'log in with ssh and change it, or lift the expiry with `chage`'
      ;;
    *)
      host_fault "$_r fell silent while its shell started$_said" \
        'an rc file, or sudo, may be waiting for an answer that scc cannot give; if it is only slow, raise connect_timeout'
      ;;
  esac
}

no_shell_started() {
  local _said=''
  handshake_words
  _said=$_r
  case $_said in *"$_expiry_warning"*) login_stalled || return ;; esac
  place_name
  host_fault "no shell could be started on $_r (exit code ${_message#closed })$_said" \
    'the account needs a login shell that runs commands, and `sh` on its PATH; files go over SFTP alone with --target node'
}
