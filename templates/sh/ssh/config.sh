# shellcheck shell=sh
# The ssh_config of one connection.

ssh_path() {
  replace_all "$1" % %%
  replace_all "$_r" "\\" "\\\\"
  replace_all "$_r" '"' '\"'
  _r=\"$_r\"
}

# The first value wins: what we insist on, then the user's settings, then our defaults. ssh hands this file to a
# ProxyJump too. Left alone, it would look in the password database's home and not in $HOME.
write_ssh_config() {
  local _file=''
  printf '%s\n' 'ControlMaster no' 'ControlPath none' 'ControlPersist no' 'BatchMode no' 'ClearAllForwardings yes' \
    'PermitLocalCommand no' 'RemoteCommand none' 'LogLevel INFO' 'StrictHostKeyChecking ask' 'UpdateHostKeys no' \
    'NoHostAuthenticationForLocalhost no' 'CheckHostIP no' 'FingerprintHash sha256' 'VisualHostKey no' 'NumberOfPasswordPrompts 5'
  if [ -n "$_known_hosts" ]; then
    ssh_path "$_known_hosts"
    printf '%s\n' "UserKnownHostsFile $_r" 'GlobalKnownHostsFile /dev/null'
  fi
  printf 'Include "%s"\n' "${HOME-}/.ssh/config" /etc/ssh/ssh_config
  ssh_path "${HOME-}/.ssh/known_hosts"
  printf '%s\n' 'Host *' "UserKnownHostsFile $_r" 'ConnectTimeout 20' 'ServerAliveInterval 15' 'ServerAliveCountMax 3' 'IdentityFile none'
  for _file in id_ed25519 id_ecdsa id_rsa id_ed25519_sk id_ecdsa_sk; do
    if [ -z "$_key" ] && [ -f "${HOME-}/.ssh/$_file" ]; then
      ssh_path "$HOME/.ssh/$_file"
      printf 'IdentityFile %s\n' "$_r"
    fi
  done
}
