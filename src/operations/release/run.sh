# Fills $root/releases/$name, switches $root/current to it, and prunes.
. ../../../templates/host/operations/source.sh
. ../../../templates/host/operations/archives.sh
. ../../../templates/host/operations/trees.sh
. ./order.sh
. ./shared.sh

# Sets $digest to twelve digits that stand for the content.
find_digest() {
  find_digest_command || need_programs sha256sum
  if [ -z "${__scc_source_kind-}" ]; then
    list_tree "$source_path"
    source_entries=$tree_entries$newline
  fi
  digest=$(source_digest)
  [ "${#digest}" = 64 ] || refuse "cannot read $source"
  [ "${strip:-0}" = 0 ] || digest=$(echo "$digest $strip" | digest_of_input)
  digest=$(printf %.12s "$digest")
}

# Sets $content to a folder on this host that holds the release's files.
fetch_content() {
  need_whole_source
  content=$source_path
  if [ "$source_kind" = file ]; then
    unpack "$source_path" "$source" "$strip"
    content=$unpacked
  fi
  [ -n "$(ls -A "$content")" ] || refuse "$source holds no files"
}

# The same files may have been packed again, which gives another digest.
expect_same_content() {
  list_tree "$content"
  tree_entries=$(printf '%s\n' "$tree_entries" | SCC_SHARED=$shared awk -F '\t' '
    BEGIN { count = split(ENVIRON["SCC_SHARED"], shared, "/?\n"); sub("/$", "", shared[count]) }
    { for (at = 1; at <= count; at++) if (index($5 "/", "./" shared[at] "/") == 1) next }
    { print }')
  survey_tree "$path" '' ''
  [ -z "$tree_needs" ] || refuse_missing "$path is there already, with other content" "remove it, or give this release another \`name\`"
}

# give_to_owner [-R] PATH
give_to_owner() {
  [ -z "$owner" ] || chown -h ${2:+"$1"} "$owner" "${2-$1}"
}

# make_owned_folder PATH makes what is missing of it. The folders below the root get the owner.
make_owned_folder() {
  [ ! -d "$1" ] || return 0
  case $1 in
    "$root"/*) make_owned_folder "${1%/*}" && mkdir "$1" && give_to_owner "$1" ;;
    *) mkdir -p "$1" && give_to_owner "$1" ;;
  esac
}

# The order is written first, so a run that is cut off leaves no release without its line.
fill() {
  make_owned_folder "$releases" && with_beside "$root" write_order && with_beside "$releases" fill_beside
}

# A copy, unlike a move, takes the security context and the ACL that the root hands down.
fill_beside() {
  cp -RPp "$content/." "$beside/release" && chmod '=rwx' "$beside/release" || return
  each_item "$shared" link_shared "$beside/release" || return
  if [ -n "$owner" ]; then
    give_to_owner -R "$beside/release"
  else
    # `cp` has kept the owners of a folder on this host.
    ! is_root || [ -n "${__scc_source_kind-}" ] || chown -hR "0:$(id -g)" "$beside/release"
  fi && [ ! -e "$path" ] && mv "$beside/release" "$path"
}

# A new root is kept as one. Neither of two paths in it could be taken back with the root while the other is there.
keep_what_is_filled() {
  if [ -d "$root" ]; then
    keep_old "$order_file"
    keep_old "$path"
  else
    keep_old "$root"
  fi
}

# A rollback takes the release's own files away, and leaves what the application wrote there, such as a cache.
# shellcheck disable=SC2016 # The single quotes hold another shell's code.
is_left_over() {
  [ "$name" != "$current" ] &&
    (cd "$content" && find . -type f -exec sh -c 'for file; do [ ! -e "$0/$file" ] || exit 1; done' "$path" {} +)
}

# With a dot in front it is no release, and is never pruned.
set_aside() {
  local number=1
  while exists "$releases/.$name.$number"; do number=$((number + 1)); done
  keep_old "$path"
  keep_old "$releases/.$name.$number"
  change "move what is left in $path to .$name.$number" mv "$path" "$releases/.$name.$number"
}

add_release() {
  each_item "$shared" ensure_shared
  list_as_newest
  keep_what_is_filled
  change "fill $path" fill
}

ensure_release() {
  if [ ! -d "$path" ]; then
    expect_makeable "$path"
    fetch_content
    add_release
    return
  fi
  if ! is_listed_with_digest; then
    fetch_content
    if is_left_over; then
      set_aside
      add_release
      return
    fi
    expect_same_content
  fi
  content=$path
  each_item "$shared" ensure_shared
  each_item "$shared" ensure_linked
  if ! is_owned_by "$path/." "$owner_user" "$owner_group"; then
    keep_attributes "$path" true
    change "give $path to $owner" give_to_owner -R "$path"
  fi
}

# Moved into the root, the new link replaces the old one. Named as the destination, the old one would be followed.
switch() {
  write_order && ln -s "releases/$name" "$beside/current" && give_to_owner "$beside/current" &&
    mv -f "$beside/current" "$root/"
}

activate() {
  expect_replaceable "$root/current"
  list_as_newest
  list_as_previous "$current"
  keep_old "$order_file"
  keep_old "$root/current"
  change "switch $root/current to $name" with_beside "$root" switch
  current=$name
}

# Sets $current to the name of the release that the link leads to, however it is spelt.
find_current() {
  local folder current_path
  current=''
  [ -L "$root/current" ] || ! exists "$root/current" ||
    refuse_missing "$root/current is not a link" "move it into $releases, or remove it"
  current_path=$(cd -P "$root/current" 2>/dev/null && pwd) || return 0
  folder=$(cd -P "$releases" 2>/dev/null && pwd) || return 0
  case $current_path in
    "$folder"/*) current=${current_path#"$folder"/} current=${current%%/*} ;;
  esac
}

prune() {
  local names before spared=1
  before=$(listed_previous)
  names=$(print_releases)
  # Those that always stay count first.
  [ -z "$current" ] || [ "$current" = "$name" ] || spared=$((spared + 1))
  is_one_of "$before" '' "$name" "$current" || [ ! -d "$releases/$before" ] || spared=$((spared + 1))
  each_item "$names" prune_one
}

prune_one() {
  is_real_folder "$releases/$1" && ! is_one_of "$1" "$name" "$current" "$before" || return 0
  [ $((spared += 1)) -gt "${keep:-5}" ] || return 0
  order=$(order_without 'release ' " $1")
  keep_old "$order_file"
  keep_old "$releases/$1"
  change "remove $releases/$1" remove_release "$releases/$1"
}

# It loses its name first, so that half a release is never taken for a whole one.
remove_release() {
  with_beside "$releases" move_to_beside "$1" && with_beside "$root" write_order
}

move_to_beside() {
  mv "$1" "$beside/old"
}

case $name in
  .* | -* | *[!A-Za-z0-9._+@:=~-]*) refuse "\"$name\" cannot name a release" 'use letters, digits and . _ + - only' ;;
esac
[ "$root" != / ] || refuse "\`root\` cannot be /" 'name a folder for this application alone'
each_item "$shared" check_shared_path
need_programs awk
expect_reachable "$root/releases"
expect_accounts "$owner_user" "$owner_group"
find_source_on_host "$source"
[ "$source_kind" = file ] || [ -z "$strip" ] || refuse "\`strip\` needs an archive, and $source is a folder"

releases=$root/releases content='' shared_made=$newline
read_order
find_digest
name=${name:-$digest}
path=$releases/$name
! exists "$path" || is_real_folder "$path" || refuse_missing "$path is not a directory"
find_current

ensure_release
previous=$current
[ "$current" != "$name" ] || previous=$(listed_previous)
[ "$activate" = false ] || [ "$current" = "$name" ] || activate
prune

result name "$name"
result path "$path"
result previous "${previous:+$releases/$previous}"
