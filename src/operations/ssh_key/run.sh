. ../../../templates/host/operations/scratch.sh

make_folder() {
  mkdir -p "${folder%/*}/" && mkdir -m 700 "$folder" || return
  [ -z "$owner" ] || chown -h "$owner" "$folder"
}

# The private key comes last, so that a second run finishes the work.
make_keys_beside() {
  ssh-keygen -q -t "${type:-ed25519}" ${bits:+-b "$bits"} ${comment:+-C "$comment"} -N '' -f "$beside/key" </dev/null || return
  chmod 644 "$beside/key.pub" || return
  [ -z "$owner" ] || chown -h "$owner" "$beside/key" "$beside/key.pub" || return
  rm -f "$path" "$path.pub" && mv "$beside/key.pub" "$path.pub" && mv "$beside/key" "$path"
}

need_programs ssh-keygen
expect_reachable "$path"
expect_accounts "$owner_user" "$owner_group"
if [ "$force" = true ] || ! exists "$path"; then
  [ ! -d "$path" ] || refuse "$path is a directory"
  expect_makeable "$path"
  folder=${path%/*}
  if [ ! -d "$folder/" ]; then
    keep_old "$folder"
    change "make the directory $folder" make_folder
  fi
  keep_old "$path"
  keep_old "$path.pub"
  change "make the key $path" with_beside "$folder/" make_keys_beside
fi
# Root must not tell what another user's link leads to.
[ -f "$path.pub" ] && [ ! -L "$path.pub" ] || exit 0
result public_key "$(cat "$path.pub")"
result fingerprint "$(ssh-keygen -l -f "$path.pub" 2>/dev/null)"
