# shellcheck shell=sh
# Host keys: known, pinned, new or changed.
_impostor='someone may be impersonating it'

ssh_setting() {
  _r=$(ssh -G -F "$1" ${_port:+-p "$_port"} ${_user:+-l "$_user"} -- "$_address" 2>/dev/null | sed -n "s/^$2 //p")
}

# For a pinned host ssh is left knowing only the revoked keys, so that it shows the one that it gets.
pin_options() {
  local _options="-o UserKnownHostsFile=/dev/null -o GlobalKnownHostsFile=$_stem.revoked -o VerifyHostKeyDNS=no"
  if [ -n "$_known_hosts" ]; then set -- "$_known_hosts"; else set -- "${HOME-}/.ssh/known_hosts" /etc/ssh/ssh_known_hosts; fi
  cat "$@" 2>/dev/null | sed -n '/^@revoked/p' >"$_stem.revoked"
  _r=$_options${_families:+ -o HostKeyAlgorithms=${_families%% *}}
}

require_pin_checked() {
  [ -z "$_pin" ] || [ -n "$_is_key_checked" ] || host_fault "ssh did not show the host key of $_label, so its pin is unchecked"
}

fingerprint_in() {
  _r=${1#*SHA256:}
  _r=SHA256:${_r%%[!A-Za-z0-9+/]*}
}

# ssh asks about a key that it does not know.
check_host_key() {
  local _type="${1%% key fingerprint is*}" _fingerprint=''
  _type=${_type##* }
  fingerprint_in "$1"
  _fingerprint=$_r
  if [ -n "$_pin" ] && [ "$2" = "$_ssh_pid" ]; then
    fingerprint_in "$_pin"
    [ "$_r" = "$_fingerprint" ] || { _seen_key=${_seen_key:-$_fingerprint} && next_key_family; } || return
    _is_key_checked=1
    return 0
  fi
  case $1 in *'keys of different type'*) refuse_changed_key "$1" || return ;; esac
  accept_host_key || host_fault "the host key of $_label is not in ${_known_hosts:-${HOME-}/.ssh/known_hosts}: $_type $_fingerprint" \
    "if that is its key, set host_key = \"$_fingerprint\", or run once with --accept-new-host-keys" || return
  _r=${_known_hosts:-${HOME-}/.ssh/known_hosts}
  case $_r in */*) (umask 077 && mkdir -p "${_r%/*}/") 2>/dev/null ;; esac
  return 0
}

accept_host_key() {
  _r=ask
  [ ! -r "${HOME-}/.ssh/config" ] || ssh_setting "$HOME/.ssh/config" stricthostkeychecking
  if [ -n "$_accept_new_host_keys" ] || [ "$_r" = accept-new ]; then
    log warn "trusting the new host key of $_label: $_type $_fingerprint"
    return 0
  fi
  [ -n "$_can_ask" ] && [ "$_r" != true ] || return 1
  in_turn typed ask "The host key of $_label is not known: $_type $_fingerprint. Trust it? [y/N]" || return
  case $_r in [Yy] | [Yy][Ee][Ss]) ;; *) return 1 ;; esac
}

# The pin may be of another of the server's keys.
next_key_family() {
  if [ -z "$_families" ]; then
    _families='ecdsa-sha2-nistp256,ecdsa-sha2-nistp384,ecdsa-sha2-nistp521 rsa-sha2-512,rsa-sha2-256 ssh-ed25519 .'
  else
    _families=${_families#* }
  fi
  [ "$_families" = . ] || return 2
  host_fault "the host key of $_label is $_seen_key, not the pinned $_pin" "$_impostor; if its key was really replaced, change host_key"
}

refuse_changed_key() {
  local _file="${_known_hosts:-${HOME-}/.ssh/known_hosts}" _known="$_address"
  [ "${_port:-22}" = 22 ] || _known="[$_address]:$_port"
  fingerprint_in "${1#*fingerprint}"
  host_fault "the host key of $_label has changed: it is now $_r, and $_file has another" \
    "$_impostor; if its key was really replaced, remove the old one with \`ssh-keygen -R '$_known' -f $_file\`"
}
