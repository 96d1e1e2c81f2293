. ../../../templates/host/operations/scratch.sh

make_folder() {
  mkdir -p "${folder%/*}/" && mkdir -m 700 "$folder" || return
  [ -z "$owner" ] || chown -h "$owner" "$folder"
}

# The private key comes last, so that a second run finishes the work.
make_keys_beside() {
  if [ -n "$comment" ] || [ "$exact_comment" = true ]; then set -- -C "$comment"; fi
  ssh-keygen -q -t "${type:-ed25519}" ${bits:+-b "$bits"} "$@" -N '' -f "$beside/key" </dev/null || return
  chmod 644 "$beside/key.pub" || return
  [ -z "$owner" ] || chown -h "$owner" "$beside/key" "$beside/key.pub" || return
  rm -f "$path" "$path.pub" && mv "$beside/key.pub" "$path.pub" && mv "$beside/key" "$path"
}

# The copies keep the owners and the modes.
set_comment_beside() {
  cp -p "$path" "$beside/key" || return
  [ ! -e "$path.pub" ] || cp -p "$path.pub" "$beside/key.pub" || return
  ssh-keygen -q -c -P '' -C "$comment" -f "$beside/key" </dev/null || return
  mv "$beside/key.pub" "$path.pub" && mv "$beside/key" "$path"
}

settle_comment() {
  local public
  public=$(ssh-keygen -y -P '' -f "$path" 2>/dev/null) || refuse "cannot read the key $path" 'it may have a passphrase, or be open to others'
  [ "$(printf '%s \n' "$public" | cut -d' ' -f3-)" != "${comment:+$comment }" ] || return 0
  if [ -L "$path" ] || [ -L "$path.pub" ]; then
    refuse "cannot set the comment of $path: it or its public key is a link"
  fi
  keep_old "$path"
  keep_old "$path.pub"
  change "set the comment of $path" with_beside "${path%/*}/" set_comment_beside
}

need_programs ssh-keygen
expect_reachable "$path"
expect_accounts "$owner_user" "$owner_group"
if [ "$force" = true ] || ! exists "$path"; then
  [ ! -d "$path" ] || refuse "$path is a directory"
  if exists "$path"; then expect_replaceable "$path"; else expect_makeable "$path"; fi
  folder=${path%/*}
  if [ ! -d "$folder/" ]; then
    keep_old "$folder"
    change "make the directory $folder" make_folder
  fi
  keep_old "$path"
  keep_old "$path.pub"
  change "make the key $path" with_beside "$folder/" make_keys_beside
elif [ "$exact_comment" = true ]; then
  settle_comment
fi
# Root must not tell what another user's link leads to.
[ -f "$path.pub" ] && [ ! -L "$path.pub" ] || exit 0
result public_key "$(cat "$path.pub")"
result fingerprint "$(ssh-keygen -l -f "$path.pub" 2>/dev/null)"
