# shellcheck shell=sh
# Finding or making the connection to a host, through its jump hosts.

# A shell is a further ssh that goes through the socket of the host's one connection. The proxy command stops it from
# connecting by itself when that cannot serve it.
open_ssh() {
  local _chain=''
  command -v ssh >/dev/null || host_fault 'ssh is not installed' "install OpenSSH's client, which remote steps need" || return
  host_flag tty false || return
  [ "$_r" = false ] || _channel_kind=terminal
  find_link_folder || in_turn links make_link_folder || return
  reach_host "$_job_on" '' || return
  _link=$_r _may_kill=1 _why_closed=ssh_closed
  IFS= read -r _alias <"$_link.alias"
  if [ "$_channel_kind" = terminal ]; then set -- env TERM=dumb ssh -tt; else set -- ssh -T; fi
  quote_all "$@" -F "$_link.config" -S "$_link.ctl" -e none -o ProxyCommand=false -- "$_alias" "exec sh -c '$_code_loop'"
  _channel_command=$_r
}

# The server allows no more sessions on this connection, or the connection has gone: the next try makes another.
ssh_closed() {
  [ "$_message" = 'closed 255' ] || no_shell_started || return
  true >"$_link.full"
  _may_retry=1
  handshake_words
  set -- "$_r"
  place_name
  host_fault "the connection to $_r closed$1"
}

# reach_host NUMBER VIA gives the connection to a host of the scenario, through VIA or else its own jump hosts.
reach_host() {
  local _via="$2" _jump='' _name='' _address='' _port='' _user='' _password='' _key='' _passphrase='' _pin='' _limit=''
  local _chain="$_chain" _number="$1" _field=''
  host_name "$1"
  _name=$_r
  case " -> $_chain" in *" -> $_name -> "*) fail "the jump hosts form a cycle: $_chain$_name" || return ;; esac
  _chain="$_chain$_name -> "
  for _field in host:address port:port username:user password:password private_key:key passphrase:passphrase host_key:pin jump:jump; do
    host_field "$1" "${_field%:*}" || return
    eval "_${_field#*:}=\$_r"
  done
  _address=${_address:-$_name}
  connect_limit "$1" || return
  _limit=$_r
  locate_key || return
  while [ -z "$2" ] && [ -n "$_jump" ]; do
    _jump=$_jump,
    # shellcheck disable=SC2086
    reach_hop ${_jump%%,*} || return
    _via=$_r _jump=${_jump#*,} _jump=${_jump%,}
  done
  reach
}

# A jump host that the scenario does not define gets the destination's user and key, but never its password.
reach_hop() {
  if host_find "$*"; then
    reach_host "$_r" "$_via"
    return
  fi
  local _name="$*" _address="$*" _port='' _user="$_user" _password='' _pin='' _number=''
  case $_address in *@*) _user=${_address%@*} _address=${_address##*@} ;; esac
  case $_address in *\]:* | [!\[]*:*) _port=${_address##*:} _address=${_address%:*} ;; esac
  _address=${_address#\[} _address=${_address%\]}
  reach
}

reach() {
  local _id='' _label="$_address:${_port:-22}"
  case $_address$_user in *[[:space:][:cntrl:]\"\'\`\$\\\;\&\|\<\>]*) fail "the address or username of host $_name holds a character that ssh cannot take" || return ;; esac
  case ${_port:-22} in *[!0-9]* | ??????*) fail "the port of host $_name is \"$_port\", which is not a port" || return ;; esac
  [ "$_name" = "$_address" ] || [ "$_name" = "$_label" ] || _label="$_name ($_label)"
  number_for "$_user@$_label ${_via##*/}"
  _id=$_r
  in_turn "link.$_id" find_or_dial
}

find_or_dial() {
  local _count=1
  while [ -e "$_links/$_id.$_count.config" ]; do
    _r=$_links/$_id.$_count
    if [ -S "$_r.ctl" ] && [ ! -e "$_r.full" ]; then return 0; fi
    _count=$((_count + 1))
  done
  dial "$_links/$_id.$_count" && _r=$_links/$_id.$_count
}
