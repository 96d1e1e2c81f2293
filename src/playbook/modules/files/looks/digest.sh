# print_digest ALGORITHM FILE, where the algorithm is one such as md5 or sha256.
print_digest() {
  if has_program "${1}sum"; then
    digest_line=$("${1}sum" <"$2")
  elif has_program openssl; then
    digest_line=$(openssl dgst "-$1" -r <"$2")
  else
    fail "neither ${1}sum nor openssl is installed"
  fi || exit
  printf %s "${digest_line%% *}"
}
