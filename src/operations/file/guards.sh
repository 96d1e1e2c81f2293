# What is refused before anything changes. So a check fails where the run would, and no tree is left half changed.
# shellcheck disable=SC2016 # The inner shell expands these.

# Some shells keep the two slashes of //.
is_root_folder() {
  is_one_of "$(cd -P "$path" 2>/dev/null && pwd)" / //
}

expect_less_than_everything() {
  if [ "$recursive" = true ] && [ -n "$owner$mode" ] && is_root_folder; then
    refuse "$path is the root folder, which never gets a recursive mode or owner" 'name the folder that is to change'
  fi
}

# Only root gives anything to another user, or to a group that is not its own.
expect_own_accounts() {
  [ -n "$owner" ] && ! is_root || return 0
  case " $(id -G) $(id -Gn) " in
    *" ${owner_group:-$(id -g)} "*) ! is_one_of "$owner_user" '' "$(id -u)" "$(id -un)" || return 0 ;;
  esac
  refuse_not_permitted "cannot give $path to $owner"
}

expect_own_paths() {
  ! is_root || return 0
  if [ -n "$owner" ] && [ -n "$(with_other_owner -print 2>/dev/null)" ]; then
    expect_own_accounts
    [ -z "$(with_other_owner ! -user "$(id -u)" -print 2>/dev/null)" ] || refuse_not_permitted "cannot give $path to $owner"
  fi
  if [ -n "$mode" ] && [ -n "$(with_other_mode ! -user "$(id -u)" -print 2>/dev/null)" ]; then
    refuse_not_permitted "cannot set the mode of $path to $mode"
  fi
}

refuse_not_permitted() {
  refuse_missing "$1: Operation not permitted" "set \`sudo\` to true to act as root"
}

# In a sticky folder, such as /tmp, an entry can be taken away only by its owner or the folder's.
expect_own_entry() {
  local folder="${path%/*}/"
  expect_replaceable "$path"
  if ! is_root && exists "$path" && [ -n "$(find_at "$folder" -prune -perm -1000 ! -user "$(id -u)")" ]; then
    is_owned_by "$path" "$(id -u)" '' || refuse_not_permitted "cannot remove $path"
  fi
}

expect_removable() {
  local closed
  expect_own_entry
  [ "$previous" = directory ] && ! is_root || return 0
  closed=$(find_at "$path" -type d -exec sh -c '
    for folder; do
      [ -w "$folder" ] && [ -x "$folder" ] || [ -z "$(ls -A "$folder" 2>&1)" ] || echo "$folder"
    done' sh {} + 2>/dev/null)
  [ -z "$closed" ] || refuse_closed "cannot remove what ${closed%%"$newline"*} holds"
}

# `rm` would empty that file system, and only then fail.
expect_no_mount_inside() {
  local folder mount_point
  [ "$previous" = directory ] && [ -r /proc/self/mounts ] || return 0
  # The kernel writes a backslash and a space in octal.
  folder=$(cd -P "$path" 2>/dev/null && pwd | sed 's/\\/\\134/g; s/ /\\040/g') || return 0
  while read -r _ mount_point _; do
    case $mount_point/ in
      "$folder"/*)
        refuse_missing "cannot remove $path: a file system is mounted on $mount_point" "unmount it first, with \`mount\`"
        ;;
    esac
  done </proc/self/mounts
}
