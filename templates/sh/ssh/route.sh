# shellcheck shell=sh
# Finding or making the connection to a host, through its jump hosts.

# A shell is a further ssh that goes through the socket of the host's one connection. The proxy command stops it from
# connecting by itself when that cannot serve it.
open_ssh() {
  local _chain='' _is_jump='' _command="exec sh -c '$_code_on_pipes'" _session_options=''
  command -v ssh >/dev/null || host_fault 'ssh is not installed' "install OpenSSH's client, which remote steps need" || return
  host_flag tty false || return
  if [ "$_r" = true ]; then set -- env TERM=dumb ssh -tt; else set -- ssh -T; fi
  if [ "$_r" = true ] || [ -e "$_tmp/recorded.$_job_on" ]; then
    _channel_kind=terminal _command="exec sh -c '$_code_greet' scc $_public_token terminal"
  fi
  find_link_folder || in_turn links make_link_folder || return
  reach_host "$_job_on" '' || return
  _link=$_r _may_kill=1 _why_closed=ssh_closed
  printf '%s\n' "$_link" >>"$_tmp/links-of.$_job_on"
  connect_limit "$_job_on" || return
  _open_limit=${_r:-30000}
  IFS= read -r _session_options <"$_link.session"
  eval "set -- \"\$@\" $_session_options"
  quote_all "$@" -F /dev/null -S "$_link.ctl" -e none -o ProxyCommand=false host "$_command"
  _channel_command=$_r
}

ssh_closed() {
  case $_message in
    'closed 255')
      # The server allows no more sessions on this connection, or the connection has gone: the next try makes another.
      true >"$_link.full"
      _may_retry=1
      handshake_words
      set -- "$_r"
      place_name
      host_fault "the connection to $_r closed$1"
      ;;
    recorded)
      true >"$_tmp/recorded.$_job_on"
      _may_retry=1
      no_shell_started
      ;;
    late) login_stalled ;;
    *) no_shell_started ;;
  esac
}

# reach_host NUMBER VIA gives the connection to a host of the scenario, through VIA or else its own jump hosts.
reach_host() {
  local _via="$2" _jump='' _name='' _address='' _port='' _user='' _password='' _key='' _passphrase='' _pin='' _limit=''
  local _chain="$_chain" _number="$1" _field='' _config='' _options='' _borrows_key='' _borrows_user=''
  host_name "$1"
  _name=$_r
  enter_chain || return
  for _field in port:port username:user password:password private_key:key passphrase:passphrase host_key:pin jump:jump \
    ssh_config:config ssh_options:options; do
    host_field "$1" "${_field%:*}" || return
    eval "_${_field#*:}=\$_r"
  done
  address_text "$1" || return
  [ -n "$_r" ] || fail "the address of host $_name is empty" || return
  take_address "$_r" || return
  connect_limit "$1" || return
  _limit=$_r
  locate_key || return
  [ -n "$_via" ] || reach_each reach_hop "$_jump" || return
  reach
}

enter_chain() {
  case " -> $_chain" in *" -> $_name -> "*) "${1:-fail}" "the jump hosts form a cycle: $_chain$_name" || return ;; esac
  _chain="$_chain$_name -> "
}

# An address and a user's name reach ssh's command line, and through `%h` and `%r` a ProxyCommand's shell.
take_address() {
  local _written_user='' _written_address='' _written_port=''
  split_address "$1"
  _address=$_written_address _user=${_written_user:-$_user} _port=${_written_port:-$_port}
  [ -z "$_written_user" ] || _borrows_user=''
  case $_address in
    '' | [-.%+/=,]* | *[[:space:][:cntrl:]\"\'\`\$\\\;\&\|\<\>\(\)\{\}\[\]\*\?\!\#\~^@]*)
      host_fault "the address of $_name, \"$1\", is no host name or IP address" || return
      ;;
  esac
  case $_user in
    -* | *[[:space:]]-* | *\\ | *[[:cntrl:]\"\'\`\;\&\|\<\>\(\)\{\}]*)
      host_fault "the username of $_name, \"$_user\", holds a character that ssh cannot take" || return
      ;;
  esac
  case ${_port:-22} in *[!0-9]* | ??????*) fail "the port of host $_name is \"$_port\", which is not a port" || return ;; esac
  [ "${_port:-22}" -ge 1 ] && [ "${_port:-22}" -le 65535 ] || host_fault "the port of $_name, \"$_port\", is not from 1 to 65535"
}

# reach_each COMMAND HOPS leaves the connection to the last of them in `_via`.
reach_each() {
  local _hops="${2:+$2,}" _is_jump=1
  while [ -n "$_hops" ]; do
    trim_blanks "${_hops%%,*}"
    "$1" "$_r" || { [ "$_error_kind" != host ] || _error="on the way to $_name: $_error"; return 1; }
    _via=$_r _hops=${_hops#*,}
  done
}

# A jump host that the scenario does not define may try the destination's user and key, but never its password.
reach_hop() {
  if host_find "$1"; then
    reach_defined_hop "$_r"
    return
  fi
  local _name="$1" _address='' _port='' _user="$_user" _password='' _pin='' _number='' _options='' _via="$_via"
  local _borrows_key=1 _borrows_user="$_user"
  take_address "$1" && reach
}

reach_defined_hop() {
  host_value "$1" transport || return
  case $_r in
    slocal) _r='' ;;
    l*) host_name "$1" && host_fault "$_r cannot be the jump host of $_name: it is no SSH host" ;;
    *) reach_host "$1" "$_via" ;;
  esac
}

# A hop of ProxyJump is never a host of the scenario, and may try only a key that is a file.
reach_configured_hop() {
  local _name="$1" _address='' _port='' _user='' _password='' _pin='' _number='' _options='' _via="$_via"
  local _borrows_key=1 _borrows_user='' _key="$_key" _chain="$_chain"
  case $_key in *'PRIVATE KEY'*) _key='' ;; esac
  case $_name in *\[*:*\]*) ;; *\[*) replace_all "$_name" '[' '' && replace_all "$_r" ']' '' && _name=$_r ;; esac
  enter_chain host_fault && take_address "$1" && reach
}

reach() {
  local _id='' _label='' _hostname='' _final_port='' _final_user='' _proxy_jump='' _proxy_command='' _ssh_home=''
  local _identity_files='' _identity_agent='' _forward_agent='' _known_files='' _system_known_files='' _key_alias=''
  local _strictness='' _key_types='' _has_method_order='' _added_options='' _session_options='' _includes=''
  local _config_limit=''
  number_for "$_name $_user@$_address:$_port ${_via##*/} $_config"
  _id=$_r
  ! find_link || return 0
  read_ssh_settings || return
  case $_hostname in *:*) _label="[$_hostname]:$_final_port" ;; *) _label=$_hostname:$_final_port ;; esac
  [ "$_name" = "$_hostname" ] || [ "$_name" = "$_label" ] || _label="$_name ($_label)"
  if [ -z "$_via" ] && [ -n "$_proxy_jump" ]; then
    expand_tokens "$_proxy_jump"
    reach_each reach_configured_hop "$_r" || return
  fi
  in_turn "link.$_id" find_or_dial
}

# Gives a connection that can take a session, or fails with the name for a new one.
find_link() {
  local _count=1
  while _r=$_links/$_id.$_count && [ -e "$_r.config" ]; do
    if [ -S "$_r.ctl" ] && [ ! -e "$_r.full" ]; then return 0; fi
    _count=$((_count + 1))
  done
  return 1
}

find_or_dial() {
  ! find_link || return 0
  set -- "$_r"
  dial "$1" && _r=$1
}
