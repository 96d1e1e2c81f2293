# shellcheck shell=sh
# answer_question ASKER PROMPT. The asker may be the ssh of a ProxyJump, which must not get this host's password.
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

# With no answer ssh would send an empty password, which counts against the account, so the login ends here.
give_password() {
  case ${1#\(*\) } in
    *\'s\ password:*) ;;
    *[Cc]ode* | *[Tt]oken* | *OTP* | *[Oo]ne-time*) ask_for_login "$1"; return ;;
  esac
  number_for "login $_user"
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
  number_for "login $_user"
  in_turn typed keep_secret "user.$_r" "$_typed_password"
  [ -z "$_number" ] || in_turn typed keep_secret "login.$_number" "$_typed_password"
}

locate_key() {
  case $_key in
    '') return 0 ;;
    *'PRIVATE KEY'*) add_secret "$_key" && return 0 ;;
  esac
  host_field "$_number" private_key_base || return
  if locate_on_disk "$_key" "$_r" "$_r"; then _key=$_r; else [ -z "$_error" ]; fi
}

# ssh is given the path only of a key that it will accept. Any other goes to an agent of our own, through a pipe: the
# key's own text, a file that others can read, or one whose line ends were lost.
read_key() {
  local _line=''
  case $_key in
    '') return 0 ;;
    *'PRIVATE KEY'*) _key_text=$_key ;;
    *)
      [ -f "$_key" ] && [ -r "$_key" ] || host_fault "cannot read the key $_key: there is no such file, or it is closed to this user" 'check private_key' || return
      IFS= read -r _line <"$_key"
      case $(ls -lLn "$_key"):$_line in
        ????------*:-----BEGIN*PRIVATE\ KEY-----) [ ${#_line} -gt 40 ] || return 0 ;;
        *:ssh-* | *:ecdsa-* | *:sk-*) return 0 ;;
      esac
      _key_text=$(cat "$_key")
      ;;
  esac
  _key_text=$(printf '%s\n' "$_key_text" | awk "$_awk_private_key") ||
    host_fault "cannot use the key of $_name: it holds no whole private key" \
      'private_key takes a whole key in OpenSSH, PEM or PKCS#8 form, from its BEGIN line to its END line'
}
