# The host's names and addresses.

fact_hostname() {
  node=$(uname -n)
  one_value hostname s "${node%%.*}"
}

fact_fqdn() {
  one_value fqdn s "$(hostname -f 2>/dev/null || uname -n)"
}

fact_addresses() {
  if has_program ip; then
    interfaces=$(ip addr show up) || return
  elif has_program ifconfig; then
    interfaces=$(ifconfig) || return
  elif addresses=$(hostname -I 2>/dev/null); then
    interfaces=$(for address in $addresses; do echo "inet $address"; done)
  else
    return 0
  fi
  echo 'addresses list'
  # Every ip and ifconfig has the address after `inet` or `inet6`, though some write `addr:` first.
  addresses=$(printf '%s\n' "$interfaces" | sed -n 's/^[[:space:]]*inet6\{0,1\} \(addr: *\)\{0,1\}\([0-9a-f.:]*\).*/\2/p')
  for address in $addresses; do
    case $address in 127.* | *:*) ;; *) row "s$address" ;; esac
  done
  for address in $addresses; do
    case $address in ::1 | fe80:*) ;; *:*) row "s$address" ;; esac
  done
}
