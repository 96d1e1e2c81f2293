. ../../../templates/host/operations/scratch.sh
. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/fetch.sh
. ../../../templates/host/system/public-key.sh

# package_of ID. rpm keeps a key as a package whose version is the last 8 digits of its id.
package_of() {
  printf '%s\n' "$1" | sed 's/.*\(.\{8\}\)$/gpg-pubkey-\1/' | tr A-F a-f
}

is_trusted() {
  rpm --query --quiet "$(package_of "$1")"
}

name_removal() {
  is_trusted "$1" || reversed_by rpm_key key "$1" state absent
}

# Only the first key counts, or any file that ends in the true key would pass.
expect_fingerprint() {
  local wanted
  wanted=$(printf '%s\n' "$fingerprint" | tr -d ' ' | tr a-f A-F)
  [ "$(list_keys | awk -F: '$1 == "fpr" { print $10; exit }')" = "$wanted" ] || refuse "\`key\` does not have the fingerprint $wanted"
}

need_programs rpm gpg
make_scratch
if [ "$key" = "${key#*"$newline"}" ] && printf '%s\n' "$key" | grep -Eqx '(0[xX])?[0-9A-Fa-f]{8,}'; then
  ids=$key
else
  save_key
  ids=$(list_keys | awk -F: '$1 == "pub" { print $5 }')
  [ -n "$ids" ] || refuse "\`key\` is not an OpenPGP public key"
fi
id=${ids%%"$newline"*}
package=$(package_of "$id")

if [ "$state" = absent ]; then
  is_trusted "$id" || exit 0
  need_root "stop trusting $package"
  reversed_by rpm_key key "$(rpm --query --queryformat '%{DESCRIPTION}' "$package")"
  change "stop trusting $package" rpm --erase --allmatches "$package"
elif ! is_trusted "$id"; then
  [ -e "$scratch/key" ] || refuse_missing "rpm lacks the key $id" 'give the key itself'
  [ -z "$fingerprint" ] || expect_fingerprint
  need_root "trust $package"
  each_item "$ids" name_removal
  change "trust $package" rpm --import "$scratch/key"
fi
