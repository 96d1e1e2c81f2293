# shellcheck shell=sh
# answer_question ASKER PROMPT. The asker may be the ssh of a ProxyCommand, which must not get this host's password.
answer_question() {
  read -r _ssh_pid <"$_stem.pid"
  case $2 in
    'The authenticity of host '*) check_host_key "$2" "$1" && _r=yes ;;
    'Enter passphrase'* | 'Bad passphrase'* | 'Enter PIN'*) give_passphrase "$2" ;;
    *) if [ "$1" = "$_ssh_pid" ]; then require_pin_checked && give_password "$2"; else ask_for_login "$2"; fi ;;
  esac || return
  printf '%s\n' "$_r" >&4
}

give_passphrase() {
  local _phrase="${_passphrase:-${SCC_PASSPHRASE-}}"
  _phrases=$((_phrases + 1))
  if [ "$_phrases" = 1 ] && [ -n "$_phrase" ] && [ "$1" = "${1#Enter PIN}" ]; then
    add_secret "$_phrase"
    _r=$_phrase
  elif [ -n "$_can_ask" ] && [ "$_phrases" = 1 ]; then
    number_for "$1${_key_text:+$_name}"
    in_turn typed ask_once "phrase.$_r" "${1%:*}"
  elif [ -n "$_can_ask" ] && [ "$_phrases" -le 3 ]; then
    in_turn typed ask "${1%:*}" hidden
  else
    if [ -n "$_phrase" ]; then _tried="$_tried, with a wrong passphrase"; else _tried="$_tried, with no passphrase (set SCC_PASSPHRASE)"; fi
    _r=''
    [ -z "$_key_text" ] || refuse_login
  fi
}

# A second factor or a new password, by the words of NOT_A_PASSWORD in Node. Those in `user@host` do not count.
asks_for_no_password() {
  printf '%s\n' "$1" | awk '{ gsub(/[^ ]+@[^ ]+/, "") }
    { exit (" " tolower($0) " " !~ /code|token|otp|one.time|verif|yubi|duo|[^a-z0-9_](pin|new)[^a-z0-9_]/) }'
}

# With no answer ssh would send an empty password, which counts against the account, so the login ends here.
give_password() {
  ! asks_for_no_password "$1" || { ask_for_login "$1"; return; }
  number_for "login $_final_user"
  set -- "$1" "user.$_r"
  if [ "$_rounds" = 0 ] && { [ -n "$_login_password" ] || in_turn typed recall_secret "$2"; }; then
    [ -n "$_login_password" ] || _typed_password=$_r
    _login_password=${_login_password:-$_r} _tried="$_tried, the password"
    add_secret "$_login_password"
    _r=${_login_password%"$_nl"}
  else
    [ "$_rounds" -le 3 ] || refuse_login || return
    ask_for_login "$1" || return
    _typed_password=$_r
  fi
  _rounds=$((_rounds + 1))
}

ask_for_login() {
  [ -n "$_can_ask" ] || refuse_login 'the server asks for a password' || return
  in_turn typed ask "${1%:*}" hidden || return
  set -- "$_r"
  add_secret "$1"
  _r=$1
}

# Other hosts get a typed password only after it has worked, and it becomes the default for sudo.
remember_login() {
  [ -n "$_typed_password" ] || return 0
  number_for "login $_final_user"
  in_turn typed keep_secret "user.$_r" "$_typed_password"
  [ -z "$_number" ] || in_turn typed keep_secret "login.$_number" "$_typed_password"
}
