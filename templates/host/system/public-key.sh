# An OpenPGP public key that the field `key` gives as its text, a path or a URL. It needs scratch.sh and fetch.sh.
# shellcheck disable=SC2154,SC3043 # The field arrives as a variable, and operations may use `local`.

print_key() {
  case $key in
    *'-----BEGIN PGP'*) printf '%s\n' "$key" | cat ;;
    /*) cat "$key" ;;
    *) fetch_url "$key" 60 ;;
  esac
}

# Puts it in $scratch/key.
save_key() {
  local complaint
  complaint=$(print_key 2>&1 >"$scratch/key") || refuse_missing "cannot read the key: ${complaint##*"$newline"}"
}

# Prints gpg's listing of what save_key has saved.
list_keys() {
  gpg --homedir "$scratch" --batch --with-colons --show-keys "$scratch/key" 2>/dev/null
}
