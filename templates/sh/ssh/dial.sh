# shellcheck shell=sh
# Logging in: one master connection, whose questions come to us.

# dial STEM makes a master connection, whose socket is STEM.ctl. Few log in at once, since sshd turns some away.
dial() {
  local _stem="$1" _tries=0 _families='' _seen_key='' _returned=0 _key_text='' _typed_password=''
  local _seconds=$(((${_limit:-${_config_limit:-20000}} + 999) / 1000))
  if [ -s "$_links/$_id.refused" ]; then
    last_words "$_links/$_id.refused"
    host_fault "$_r"
    return
  fi
  read_key || return
  write_ssh_config >"$_stem.config"
  printf '%s\n' "$_session_options" >"$_stem.session"
  mkfifo "$_stem.ask" "$_stem.answer"
  log debug "connecting to $_label"
  take_turn "login.$((_id % 8))" 40 || return
  while :; do
    try_login 3<>"$_stem.ask" 4<>"$_stem.answer"
    _returned=$?
    [ "$_returned" = 2 ] || break
  done
  end_turn "login.$((_id % 8))"
  return "$_returned"
}

# Gives 0 when logged in, 1 after a failure, and 2 for another try.
try_login() {
  local _on_abort=interrupt_login _line='' _ssh_pid='' _group='' _is_key_checked='' _rounds=0 _phrases=0 _returned=0
  local _timer=''
  local _tried="${_key:+the key ${_key_text:+in private_key}}" _login_password="${_password:-${SCC_PASSWORD-}}"
  [ -n "$_key_text" ] || _tried=$_tried${_key:-the keys that ssh found}
  ! aborted || return 1
  start_master
  while :; do
    _woken='' _line=''
    # ssh's own limit ends with its first packets. This one stands still while a question is answered.
    after_seconds "$_seconds" 5 tell_login late
    IFS= read -r _line <&3 || [ -n "$_woken" ] || _line='ended 1'
    cancel_timer
    case $_line in
      '') ;;
      interrupted) ! aborted || { _returned=1 && break; } ;;
      'ended 0') break ;;
      late)
        host_fault "cannot reach $_label: no answer in $_seconds s" 'check the address and any firewall, or raise connect_timeout'
        _returned=1 && break
        ;;
      'ended '*) explain_login || { _returned=$? && break; } ;;
      *) answer_question "${_line%% *}" "${_line#* }" || { _returned=$? && break; } ;;
    esac
  done
  [ "$_returned" != 0 ] || require_pin_checked || _returned=1
  if [ "$_returned" != 0 ]; then
    true >"$_stem.full"
    { read -r _group <"$_stem.dialing" && kill -KILL -"$_group"; } 2>/dev/null
  else
    [ ! -e "$_stem.full" ] || rm -f "$_stem.full"
    remember_login
  fi
  true >"$_stem.dialing"
  return "$_returned"
}

tell_login() { echo "$1" 1<>"$_stem.ask"; }

interrupt_login() { tell_login interrupted; }

start_master() {
  master_arguments
  eval "set -- ssh $_r"
  [ -z "$_key_text" ] || set -- ssh-agent -a "$_stem.$((_tries += 1)).key" sh -c "$_code_add_key" scc "$@"
  # Before version 8.4, ssh asks a program only when it believes that there is a display.
  printf '%s\n' "$_key_text" | (
    export "DISPLAY=${DISPLAY:-none}" "SSH_ASKPASS=$_links/askpass" SSH_ASKPASS_REQUIRE=force "SCC_ASKPASS=$_stem"
    start_apart sh -c "$_code_ssh_master" scc "$@" -- "$_address"
  )
}

explain_login() {
  local _said='' _reason=''
  _said=$(cat "$_stem.said")
  last_words "$_stem.said"
  _reason=${_r:-ssh ended without a word}
  case $_line:$_said in
    'ended 9:'*)
      host_fault "cannot use the key in private_key: $_reason" \
        'private_key takes a whole key in a form that this ssh reads; `ssh-keygen -p -f FILE` rewrites one in its own form'
      ;;
    *'IDENTIFICATION HAS CHANGED'*) refuse_changed_key "$_said" ;;
    *REVOKED* | *revoked*) host_fault "the host key of $_label is revoked: $_reason" "$_impostor; the server needs a new key" ;;
    *'Host key verification failed'*) host_fault "ssh refused the host key of $_label: $_reason" ;;
    *'Permission denied ('* | *'Too many authentication'*)
      _said=${_said##*Permission denied (}
      case $_said in *'Too many'*) _reason='the server gave up: too many failures' ;; *) _reason="the server takes ${_said%%)*}" ;; esac
      refuse_login "$_reason"
      ;;
    *'no matching host key type'*)
      if [ -n "$_families" ]; then next_key_family; else host_fault "cannot reach $_label: $_reason"; fi
      ;;
    *)
      case $_said in
        *'open failed'* | *'timed out'*) ;;
        *exchange_identification*) [ $((_tries += 1)) -gt 3 ] || { pause $((_tries * 200 + _id * 37 % 200)); return 2; } ;;
      esac
      host_fault "cannot reach $_label: ${_reason#ssh: }" 'check the address and port, and that the SSH server is running'
      ;;
  esac
}

# A password that was refused is not tried again in this run.
refuse_login() {
  host_fault "cannot log in to $_label as $_final_user: tried $_tried${1:+; $1}" \
    'check username, and name the right key with private_key, or give the password in SCC_PASSWORD'
  [ "$_rounds" = 0 ] || printf '%s\n' "$_error" >"$_links/$_id.refused"
  return 1
}
