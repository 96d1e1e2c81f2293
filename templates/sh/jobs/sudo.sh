# shellcheck shell=sh
# Entering a shell of another user.
_how_to_give='set SCC_SUDO_PASSWORD, or `sudo_password` in [credentials]'

# Part of the handshake. All is decided by marks and the end of the channel, never by sudo's wording. The prompt and
# the greeting show in `ps` and in sudo's log, so their mark is not the shell's.
enter_sudo() {
  local _enter="${_raw}printf \"\\036%s%s\\n\" $_prompt_token in; $_loop" _is_asked=''
  [ ! -e "$_tmp/refused.$_job_on" ] || sudo_refused_password || return
  quote "$_become"
  printf '%s\n' "exec 2>&1; $_basics; _scc_say home \"\$HOME\"; _scc_user=$_r _scc_enter='$_enter' _scc_ask=$_prompt_token; $_far_become" >&5
  expect_message home || return
  quote "${_message#home }"
  _home=$_r
  while :; do
    next_message
    case $_message in
      in | in[!a-z]*) return 0 ;;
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
  [ -z "$_may_kill" ] || [ -n "$_has_tty" ] || _advice="if sudoers has \`requiretty\`, set \`tty = true\` on the host; $_advice"
  place_name
  [ "$_message" = absent ] || fail "sudo on $_r refused to run a shell as $_become${_said:+: ${_said%"$_cr"}}" "$_advice" || return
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
