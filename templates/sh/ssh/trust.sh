# shellcheck shell=sh
# Host keys: known, pinned, new or changed.
_impostor='someone may be impersonating it'

# For a pinned host ssh is left knowing only the revoked keys, so that it shows the one that it gets.
add_trust_settings() {
  if [ -n "$_pin" ]; then
    user_known_files
    eval "set -- $_r"
    [ -n "$_known_hosts" ] || { listed_paths "$_system_known_files" && eval "set -- \"\$@\" $_r"; }
    cat /dev/null "$@" 2>/dev/null | sed -n '/^@revoked/p' >"$_stem.revoked"
    add_setting UserKnownHostsFile=/dev/null "GlobalKnownHostsFile=$_stem.revoked" VerifyHostKeyDNS=no
    [ -z "$_families" ] || add_setting "HostKeyAlgorithms=${_families%% *}"
  elif [ -n "$_known_hosts" ] || is_home_moved; then
    known_hosts_setting
    add_setting "$_r" ${_known_hosts:+GlobalKnownHostsFile=/dev/null}
  fi
}

first_known_file() {
  user_known_files
  eval "set -- $_r"
  _r=${1:-any known_hosts file}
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
  local _type="${1%% key fingerprint is*}" _fingerprint='' _file='' _label="$_label"
  _type=${_type##* }
  [ "$2" = "$_ssh_pid" ] || { _label=${1#*\'} && _label=${_label%%\'*}; }
  fingerprint_in "$1"
  _fingerprint=$_r
  if [ -n "$_pin" ] && [ "$2" = "$_ssh_pid" ]; then
    fingerprint_in "$_pin"
    [ "$_r" = "$_fingerprint" ] || { _seen_key=${_seen_key:-$_fingerprint} && next_key_family; } || return
    _is_key_checked=1
    return 0
  fi
  case $1 in *'keys of different type'*) refuse_changed_key "$1" || return ;; esac
  first_known_file
  _file=$_r
  accept_host_key || host_fault "the host key of $_label is not in $_file: $_type $_fingerprint" \
    "if that is its key, set host_key = \"$_fingerprint\", or run once with --accept-new-host-keys" || return
  case $_file in */*) (umask 077 && mkdir -p "${_file%/*}/") 2>/dev/null ;; esac
  return 0
}

accept_host_key() {
  if [ -n "$_accept_new_host_keys" ] || [ "$_strictness" = accept-new ]; then
    log warn "trusting the new host key of $_label: $_type $_fingerprint"
    return 0
  fi
  [ -n "$_can_ask" ] && [ "$_strictness" != true ] || return 1
  in_turn typed ask "The host key of $_label is not known: $_type $_fingerprint. Trust it? [y/N]" || return
  case $_r in [Yy] | [Yy][Ee][Ss]) ;; *) return 1 ;; esac
}

# The pin may be of another of the server's keys.
next_key_family() {
  if [ -z "$_families" ]; then
    list_key_families
  else
    _families=${_families#* }
  fi
  [ "$_families" = . ] || return 2
  host_fault "the host key of $_label is $_seen_key, not the pinned $_pin" "$_impostor; if its key was really replaced, change host_key"
}

# Sets `_families`: for each type of key, the algorithms that ssh_config allows, and then a full stop.
list_key_families() {
  local _family='' _type='' _allowed=''
  for _family in 'ecdsa-sha2-nistp256 ecdsa-sha2-nistp384 ecdsa-sha2-nistp521' 'rsa-sha2-512 rsa-sha2-256 ssh-rsa' ssh-ed25519; do
    _allowed=''
    for _type in $_family; do
      case ,$_key_types, in *,"$_type",*) _allowed=${_allowed:+$_allowed,}$_type ;; esac
    done
    _families=$_families${_allowed:+$_allowed }
  done
  _families=$_families.
}

refuse_changed_key() {
  local _file='' _known="${_key_alias:-$_hostname}"
  [ -n "$_key_alias" ] || [ "$_final_port" = 22 ] || _known="[$_hostname]:$_final_port"
  first_known_file
  _file=$_r
  fingerprint_in "${1#*fingerprint}"
  host_fault "the host key of $_label has changed: it is now $_r, and $_file has another" \
    "$_impostor; if its key was really replaced, remove the old one with \`ssh-keygen -R '$_known' -f $_file\`"
}
