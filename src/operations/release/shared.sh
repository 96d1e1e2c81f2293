# The paths that every release links to ROOT/shared.

check_shared_path() {
  case /${1%/}/ in
    *//* | */./* | */../*) refuse "\"$1\" cannot be shared" 'write a path inside the release, such as log or var/uploads' ;;
  esac
  case $newline$shared$newline in
    *"$newline${1%/}"/[!"$newline"]*) refuse "\"$1\" is shared, and so is a path inside it" 'keep one of them' ;;
  esac
}

# shared_target PATH. A relative link holds if the whole root is moved or mounted elsewhere.
shared_target() {
  if [ -L "$releases" ]; then
    printf %s "$root/shared/$1"
  else
    printf %s "../../$(printf %s "$1" | tr -cd / | sed 's|/|../|g')shared/$1"
  fi
}

# is_taken_for_file PATH, as `shared` spells it.
is_taken_for_file() {
  case ${1##*/} in
    *.*) return 0 ;;
    *) return 1 ;;
  esac
}

# ensure_shared PATH makes it in ROOT/shared, from what $content has there.
ensure_shared() {
  local made="$root/shared/${1%/}" seed="$content/${1%/}"
  expect_no_link_above "$content" "${1%/}"
  if [ -z "$content" ] || [ -L "$seed" ] || [ ! -e "$seed" ]; then
    seed=''
    ! is_taken_for_file "$1" || made=${made%/*}
  fi
  case $shared_made in
    *"$newline$made$newline"* | *"$newline$made/"*) return 0 ;;
  esac
  ! exists "$made" || return 0
  expect_makeable "$made"
  keep_old "$made"
  change "make $made" make_shared "$made" "$seed"
  shared_made=$shared_made$made$newline
}

# make_shared PATH SEED
make_shared() {
  make_owned_folder "${1%/*}" && with_beside "${1%/*}" make_shared_beside "$@"
}

make_shared_beside() {
  if [ -n "$2" ]; then cp -RPp "$2" "$beside/shared"; else mkdir "$beside/shared"; fi &&
    give_to_owner -R "$beside/shared" && mv "$beside/shared" "$1"
}

# expect_no_link_above FOLDER PATH. Such a link could lead anywhere, and what is there would be removed.
expect_no_link_above() {
  local above="$2"
  while [ -n "$1" ] && [ "$above" != "${above%/*}" ]; do
    above=${above%/*}
    [ ! -L "$1/$above" ] || refuse "cannot share $2: in the release, $above is a link"
  done
}

# link_shared FOLDER PATH
link_shared() {
  local link="$1/${2%/}"
  make_owned_folder "${link%/*}" && remove_tree "$link" && ln -s "$(shared_target "${2%/}")" "$link" && give_to_owner "$link"
}

# ensure_linked PATH is for a release that was made before the path was shared.
ensure_linked() {
  local link="$path/${1%/}"
  [ "$(readlink "$link")" != "$(shared_target "${1%/}")" ] || return 0
  # What the application has written there is not the release's to remove.
  if [ ! -L "$link" ] && [ -e "$link" ] && ! is_shared_from_here "${1%/}" && ! is_empty_folder "$link"; then
    refuse_missing "cannot share ${1%/}: both $link and $root/shared/${1%/} exist" 'move what is to stay into the second, and remove the first'
  fi
  expect_replaceable "$link"
  keep_old "$link"
  change "link $link to $root/shared/${1%/}" link_shared "$path" "$1"
}

is_shared_from_here() {
  case $shared_made in
    *"$newline$root/shared/$1$newline"*) return 0 ;;
    *) return 1 ;;
  esac
}

is_empty_folder() {
  [ -d "$1" ] && [ -z "$(ls -A "$1")" ]
}
