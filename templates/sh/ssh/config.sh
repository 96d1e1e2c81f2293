# shellcheck shell=sh
# What a master connection is told, beside ssh_config. For each keyword, ssh takes the first value.

# Whatever ssh_config says for the sake of people at terminals.
_fixed_ssh_settings='ControlPersist=no BatchMode=no ClearAllForwardings=yes Tunnel=no PermitLocalCommand=no RemoteCommand=none
  LogLevel=INFO StrictHostKeyChecking=ask UpdateHostKeys=no NoHostAuthenticationForLocalhost=no CheckHostIP=no
  FingerprintHash=sha256 VisualHostKey=no'

ssh_value() {
  replace_all "$1" "\\" "\\\\"
  replace_all "$_r" '"' '\"'
  _r=\"$_r\"
}

ssh_path() {
  replace_all "$1" % %%
  ssh_value "$_r"
}

# ssh finds `~` in the password database, so it must be told when $HOME is elsewhere.
is_home_moved() { [ "${HOME:-$_ssh_home}" != "$_ssh_home" ]; }

in_home() {
  case $1 in
    "$_ssh_home"/.ssh/*) _r=${HOME:-$_ssh_home}${1#"$_ssh_home"} ;;
    \~/*) _r=${HOME:-$_ssh_home}${1#?} ;;
    %d/*) _r=${HOME:-$_ssh_home}${1#??} ;;
    *) _r=$1 ;;
  esac
}

# The paths on a line of `ssh -G`, as quoted words.
listed_paths() {
  local _rest="$1" _paths='' _path=''
  while [ -n "$_rest" ]; do
    _path=${_rest%% [/~.]*}
    _rest=${_rest#"$_path"} _rest=${_rest# }
    in_home "$_path"
    [ "$_r" = none ] || append _paths "$_r"
  done
  _r=$_paths
}

# The user's known_hosts files, as quoted words. New keys go to the first.
user_known_files() {
  if [ -n "$_known_hosts" ]; then quote_all "$_known_hosts"; else listed_paths "$_known_files"; fi
}

known_hosts_setting() {
  local _path='' _setting=''
  user_known_files
  eval "set -- $_r"
  for _path; do
    ssh_path "$_path"
    _setting="$_setting $_r"
  done
  _r="UserKnownHostsFile${_setting:- /dev/null}"
}

# The host's ssh_config, for its master and for an ssh in its ProxyCommand, which must trust the same hosts.
write_ssh_config() {
  known_hosts_setting
  [ -z "$_known_hosts" ] || printf '%s\n' "$_r" 'GlobalKnownHostsFile /dev/null'
  printf %s "$_includes"
  ! is_home_moved || printf '%s\n' "$_r"
}

# The arguments of the master's ssh that come before its destination, quoted.
master_arguments() {
  local _arguments='' _setting=''
  append _arguments -F "$_stem.config" -M -N -f -T -S "$_stem.ctl" ${_port:+-p "$_port"} ${_user:+-l "$_user"}
  for _setting in $_fixed_ssh_settings; do add_setting "$_setting"; done
  add_setting "ConnectTimeout=$_seconds"
  add_trust_settings
  add_key_settings
  if [ -n "$_via" ]; then
    add_setting "ProxyCommand=ssh -F /dev/null -S $_via.ctl -o ProxyCommand=false -W '[%h]:%p' host" ProxyUseFdpass=no
  elif [ "$_proxy_command" != "${_proxy_command#ssh }" ]; then
    add_setting "ProxyCommand=ssh -F $_stem.config ${_proxy_command#ssh }"
  fi
  own_options
  _r=$_arguments$_added_options$_r
}

add_setting() {
  local _setting=''
  for _setting; do append _arguments -o "$_setting"; done
}

add_key_settings() {
  local _path=''
  if [ -n "$_key_text" ]; then
    add_setting IdentityAgent=SSH_AUTH_SOCK IdentitiesOnly=no
    [ -n "$_borrows_key" ] || add_setting IdentityFile=none
    [ "$_forward_agent" != yes ] || forward_own_agent
  elif [ -n "$_key" ]; then
    ssh_path "$_key"
    add_setting "IdentityFile=$_r"
    [ -n "$_borrows_key" ] || add_setting IdentitiesOnly=yes
  elif [ -z "$_has_method_order" ] && starts_with_password; then
    add_setting PreferredAuthentications=gssapi-with-mic,password,publickey,keyboard-interactive
  fi
  is_home_moved || return 0
  add_setting IdentityFile=none
  eval "set -- $_identity_files"
  for _path; do add_moved_path IdentityFile "$_path"; done
  add_moved_path IdentityAgent "$_identity_agent"
}

# add_moved_path KEYWORD PATH. The path keeps its tokens, for ssh to fill in.
add_moved_path() {
  in_home "$2"
  [ "$_r" != "$2" ] || return 0
  ssh_value "$_r"
  add_setting "$1=$_r"
}

# SCC_PASSWORD is meant for the destination, so a jump host gets it only once its keys have failed.
starts_with_password() { [ -n "$_password" ] || { [ -z "$_is_jump" ] && [ -n "${SCC_PASSWORD-}" ]; }; }

# A plain `yes` would forward the agent that holds the scenario's key.
forward_own_agent() {
  case $_identity_agent in
    '' | SSH_AUTH_SOCK) _r=${SSH_AUTH_SOCK:-no} ;;
    none) _r=no ;;
    \$*) process_env "${_identity_agent#?}" || _r=no ;;
    *) in_home "$_identity_agent" ;;
  esac
  ssh_path "$_r"
  add_setting "ForwardAgent=$_r"
}
