. ../../../templates/host/operations/scratch.sh
. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/fetch.sh
. ../../../templates/host/system/public-key.sh

run_apt_key() {
  APT_KEY_DONT_WARN_ON_DANGEROUS_USAGE=1 apt-key ${keyring:+--keyring "$keyring"} "$@" </dev/null
}

# Reads gpg's listing. A key that has expired does not count, so that its renewal is taken.
print_ids() {
  awk -F: '($1 == "pub" || $1 == "sub") && $2 != "e" { print $5 }'
}

# apt-key would make a keyring that is missing.
trusted_ids() {
  [ -z "$keyring" ] || [ -e "$keyring" ] || return 0
  run_apt_key adv --list-public-keys --with-colons 2>/dev/null | print_ids
}

is_trusted() {
  has_id "$(trusted_ids)"
}

# has_id IDS. Those are of 16 digits, and `id` may be shorter or longer.
has_id() {
  printf '%s\n' "$1" | grep -q "$(printf '%s\n' "$id" | sed 's/.*\(.\{16\}\)$/\1/')\$"
}

# Puts it in $scratch/key, and sets `id` if the step has none.
get_key() {
  local ids
  [ ! -e "$scratch/key" ] || return 0
  save_key
  ids=$(list_keys | awk -F: '$1 == "pub" || $1 == "sub" { print $5 }')
  [ -n "$ids" ] || refuse "\`key\` is not an OpenPGP public key"
  id=${id:-${ids%%"$newline"*}}
  has_id "$ids" || refuse "\`key\` is not the key $id"
}

add_key() {
  if [ -n "$keyserver" ]; then
    run_apt_key adv --no-tty --keyserver "$keyserver" ${http_proxy:+--keyserver-options "http-proxy=$http_proxy"} --recv "$id"
  else
    run_apt_key add "$scratch/key"
  fi && { is_trusted || fail 'apt does not trust it afterwards; it may have expired'; }
}

remove_key() {
  run_apt_key del "$id" && { ! is_trusted || fail "it is still there; \`id\` may be that of a subkey"; }
}

# gpg leaves the old keyring beside the new one.
keep_keyrings() {
  keep_old "${keyring:-/etc/apt/trusted.gpg}"
  keep_old "${keyring:-/etc/apt/trusted.gpg}~"
  [ -n "$keyring" ] || [ "$state" != absent ] || keep_old /etc/apt/trusted.gpg.d
}

[ -z "$key" ] || [ -z "$keyserver" ] || refuse "\`key\` and \`keyserver\` are both given" 'keep one'
[ -z "$id" ] || expect_form id "$id" '(0[xX])?([0-9A-Fa-f]{8}|[0-9A-Fa-f]{16,})' '8, or 16 or more, hexadecimal digits'
id=$(printf '%s\n' "${id#0[xX]}" | tr a-f A-F)
need_programs apt-key gpg
make_scratch
[ -n "$id" ] || get_key
result id "$id"
each_item "$(trusted_ids)" result_item before

if [ "$state" = absent ]; then
  is_trusted || exit 0
  what="stop trusting the key $id" perform=remove_key
else
  ! is_trusted || exit 0
  [ -n "$key$keyserver" ] || refuse "apt lacks the key $id" "give \`key\` or \`keyserver\`"
  [ -z "$key" ] || get_key
  what="trust a key in ${keyring:-/etc/apt/trusted.gpg}" perform=add_key
fi
need_root "$what"
keep_keyrings
change "$what" "$perform"
each_item "$(trusted_ids)" result_item after
