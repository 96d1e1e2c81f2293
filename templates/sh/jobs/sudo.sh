# shellcheck shell=sh
# Entering a shell of another user.
_how_to_give='set SCC_SUDO_PASSWORD, or `sudo_password` in [credentials]'

# Part of the handshake. All is decided by marks and the end of the channel, never by sudo's wording.
# Leaves the login shell's process id and home in `_login_words`.
enter_sudo() {
  local _is_asked=''
  [ ! -e "$_tmp/refused.$_job_on" ] || sudo_refused_password || return
  [ "$_become" = root ] || true >"$_tmp/other-users.$_job_on"
  send_call "$_code_become" "$_public_token" "$_channel_kind" lines "$_become" "$_code_greet" || return
  expect_message login || return
  _message=${_message#login }
  append _login_words "${_message%% *}" "${_message#* }"
  while :; do
    next_message
    case $_message in
      hello*) return 0 ;;
      ask*)
        [ -z "$_is_asked" ] || sudo_refused_password || return
        _is_asked=1 _heard=''
        sudo_password || return
        printf '%s\n' "$_r" >&5
        ;;
      interrupted) ! aborted || return 1 ;;
      *) sudo_failed || return ;;
    esac
  done
}

sudo_failed() {
  local _said='' _advice='if sudoers allows only certain programs, write the command as a list'
  [ "$_message" != 'closed 255' ] || "$_why_closed" || return
  _said=${_heard%"$_nl"}
  [ -z "$_may_kill" ] || [ "$_channel_kind" = terminal ] || _advice="if sudoers has \`requiretty\`, set \`tty = true\` on the host; $_advice"
  place_name
  if [ "$_message" != absent ]; then
    set -- "sudo on $_r refused to run a shell as $_become${_said:+: ${_said%"$_cr"}}" "$_advice"
    # Any other user may be one that the scenario makes.
    if [ "$_become" = root ]; then fail "$@"; else fail_missing "$@"; fi
    return
  fi
  fail "sudo is not installed on $_r" \
    'install it, log in as root, or set `sudo = false` in [credentials] to run such steps as the login user'
}

# The password is not tried twice, which could lock the account.
sudo_refused_password() {
  true >"$_tmp/refused.$_job_on"
  place_name
  fail "sudo on $_r refused the password" "$_how_to_give"
}

# Called only once sudo has asked.
sudo_password() {
  local _password=''
  if [ "$_job_on" != local ] && host_field "$_job_on" sudo_password; then _password=$_r; fi
  _password=${_password:-${SCC_SUDO_PASSWORD-}}
  if [ -z "$_password" ] && [ "$_job_on" != local ] && host_field "$_job_on" password; then _password=$_r; fi
  _password=${_password:-${SCC_PASSWORD-}}
  if [ -z "$_password" ] && in_turn typed recall_secret "login.$_job_on"; then _password=$_r; fi
  if [ -z "$_password" ]; then
    place_name
    [ -n "$_can_ask" ] || fail "sudo on $_r asks for a password, and none was given" "$_how_to_give" || return
    in_turn typed ask_once sudo "sudo password for $_r" || return
    _password=$_r
  fi
  add_secret "$_password"
  _password=${_password%"$_nl"}
  _r=${_password%"$_cr"}
  case $_r in *"$_nl"* | *"$_cr"*) fail 'a sudo password cannot have several lines' ;; esac
}
