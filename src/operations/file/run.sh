# Looks at $path, and names each change that it needs. The helpers are in templates/host/operations/library.sh.
. ./guards.sh
. ./letters.sh
. ./times.sh

# find_in_scope TEST... runs `find` on the path, and with `recursive` on all that it holds.
find_in_scope() {
  if [ "$recursive" = true ]; then
    find_at "$path" "$@"
  else
    find_at "$path" -prune "$@"
  fi
}

with_other_owner() {
  find_in_scope ! \( ${owner_user:+-user "$owner_user"} ${owner_group:+-group "$owner_group"} \) "$@"
}

with_other_mode() {
  if is_in_letters "$mode"; then
    with_other_letters "$@"
  else
    find_in_scope ! -type l ! -perm "$mode" "$@"
  fi
}

# finds_any SEARCH. A folder that cannot be read is no fault if something differs anyway: a new mode may open it.
finds_any() {
  local found
  found=$("$1" -print 2>/dev/null) || [ -n "$found" ] ||
    refuse_after_tool "cannot look at $path" "$("$1" -print 2>&1)"
  [ -n "$found" ]
}

owner_differs() {
  [ -n "$owner" ] && finds_any with_other_owner
}

mode_differs() {
  [ -n "$mode" ] && finds_any with_other_mode
}

# GNU's chmod keeps a folder's setuid and setgid bits unless the mode has five digits.
set_mode() {
  [ -n "$mode" ] || return 0
  if is_in_letters "$mode"; then
    apply_letters
    return
  fi
  # A closed folder is changed at once, so that `find` can go on into it.
  with_other_mode -type d ! -perm -500 -exec chmod "0$mode" {} \; && with_other_mode -exec chmod "0$mode" {} +
}

# Only root could look into the folders again.
expect_mode_to_leave_folders_open() {
  local new_mode="$mode"
  ! is_in_letters "$mode" || mode_after "$mode" 0700 directory
  if [ "$recursive" = true ] && [ -n "$mode" ] && [ $((0$new_mode & 0500)) -ne $((0500)) ] && ! is_root; then
    refuse "the mode $mode would close $path to its owner" "folders get this mode too, so give the owner r and x"
  fi
}

# The mode comes second, since `chown` clears the setuid bit.
set_owner_and_mode() {
  [ -z "$owner" ] || with_other_owner -exec chown -h "$owner" {} + || return
  set_mode
}

# create COMMAND... makes the path, after its parents. It is private until it has its mode, unless that is in
# letters, which start from what the umask gives.
create() {
  mkdir -p "${path%/*}/" || return
  [ -z "$mode" ] || is_in_letters "$mode" || umask 077
  "$@" "$path" && set_owner_and_mode
}

make_directory() {
  if [ "$exclusive" = true ]; then mkdir "$1"; else mkdir -p "$1"; fi
}

make_file() {
  if [ "$exclusive" = true ]; then (set -C && : >"$1"); else touch "$1"; fi
}

settle_owner_and_mode() {
  local needs_mode=''
  [ -z "$is_settled" ] && [ -n "$owner$mode" ] || return 0
  expect_less_than_everything
  ! mode_differs || needs_mode=yes
  expect_own_paths
  ! owner_differs || change_attributes "give $path to $owner" set_owner_and_mode
  [ -z "$needs_mode" ] || change_attributes "set the mode of $path to $mode" set_mode
}

# change_attributes WHAT COMMAND...
change_attributes() {
  keep_attributes "$path" "$recursive"
  change "$@"
}

# change_path WHAT COMMAND...
change_path() {
  keep_old "$path"
  change "$@"
}

settle_what_exists() {
  [ "$previous" != link ] || follow_link
  settle_owner_and_mode
}

follow_link() {
  local behind
  # The dot keeps the newlines that a name may end in.
  behind=$(readlink -fn "$path" && echo .) || refuse "cannot follow the link $path"
  path=${behind%.}
}

refuse_what_is_there() {
  local found="a $previous"
  [ "$previous" != other ] || found='a device, pipe or socket'
  refuse_missing "$path is $found, so it cannot be made a $state" "remove it first, with \`state\` absent"
}

ensure_directory() {
  expect_mode_to_leave_folders_open
  if [ "$previous" = absent ]; then
    change_path "make the directory $path" create make_directory
  elif [ -d "$path" ]; then
    settle_what_exists
  else
    refuse_what_is_there
  fi
}

ensure_file() {
  if [ "$previous" = absent ]; then
    change_path "make the empty file $path" create make_file
  elif [ -f "$path" ]; then
    settle_what_exists
  else
    refuse_what_is_there
  fi
}

# Only with `force`, and never a folder that holds anything.
expect_to_give_way() {
  [ "$force" = true ] || refuse_what_is_there
  [ "$previous" != directory ] || [ -z "$(ls -A "$path")" ] || refuse_missing "$path is a directory that is not empty"
  expect_own_entry
}

# link_in_place OPTIONS TARGET PATH
link_in_place() {
  ! is_real_folder "$3" || rmdir "$3" || return
  ln "$1" -- "$2" "$3"
}

ensure_link() {
  if [ "$previous" != absent ] && [ "$previous" != link ]; then
    expect_to_give_way
    change_path "link $path to $target" create link_in_place -sfn "$target"
  elif [ "$(readlink -n "$path" && echo .)" = "$target." ]; then
    settle_owner_and_mode
  else
    expect_own_entry
    change_path "link $path to $target" create ln -sfn -- "$target"
  fi
}

ensure_hard_link() {
  case $target in
    /*) ;;
    *) target=${path%/*}/$target ;;
  esac
  find_kind "$target"
  [ "$found_kind" = file ] || refuse_missing "$target is not a regular file, so $path cannot be a hard link to it"
  # shellcheck disable=SC3013 # Every shell that has `local` has -ef.
  if [ "$previous" != file ] || [ ! "$path" -ef "$target" ]; then
    [ "$previous" = absent ] || expect_to_give_way
    [ -z "$mode$owner" ] || keep_attributes "$target"
    change_path "make $path a hard link to $target" create link_in_place -fn "$target"
  else
    settle_owner_and_mode
  fi
}

ensure_exists() {
  [ -e "$path" ] || refuse_missing "$path does not exist" "to make it, set \`state\` to directory or file"
  [ ! -d "$path" ] || expect_mode_to_leave_folders_open
  settle_what_exists
}

ensure_absent() {
  case $path in
    / | */. | */..) refuse "$path is never removed" "end \`path\` in the name of what is to go" ;;
  esac
  if [ "$previous" = directory ] && holds_login_home "$path"; then
    refuse "$path is or holds the login user's home, which is never removed" 'name only what is to go'
  fi
  expect_no_mount_inside
  [ "$previous" = absent ] || expect_removable
  if [ "$previous" = directory ] && [ "$recursive" = false ]; then
    [ -z "$(ls -A "$path")" ] || refuse_missing "$path is not empty" "leave out \`recursive\` to remove all that it holds"
    change_path "remove $path" rmdir "$path"
  elif [ "$previous" != absent ]; then
    change_path "remove $path" rm -rf "$path"
  fi
}

# Some file systems accept a new owner or mode, and keep the old one.
confirm_owner_and_mode() {
  ! owner_differs || refuse "$path did not take the owner $owner"
  case $mode in
    # Letters that copy one part to another may have more to do the next time.
    *[-+=][ugo]*) return 0 ;;
  esac
  ! mode_differs || refuse "$path did not take the mode $mode"
}

expect_reachable "$path"
# One look settles the usual case, and the searches are for all others.
is_settled=''
if [ "$recursive" != true ] && ! is_in_letters "$mode" && has_attributes "$path" "$mode" "$owner_user" "$owner_group"; then
  is_settled=yes
else
  expect_accounts "$owner_user" "$owner_group"
fi
expect_time modified "$modified"
expect_time accessed "$accessed"
find_kind "$path"
previous=$found_kind
result previous "$previous"
[ "$exclusive" != true ] || [ "$previous" = absent ] || refuse_missing "$path exists already"

case $previous:$state:$path in
  absent:file:*/. | absent:link:*/.) refuse "$path names a directory, so it cannot be made a $state" ;;
  absent:directory:* | absent:file:* | absent:link:* | absent:hardlink:*) expect_makeable "$path" && expect_own_accounts ;;
esac

case $state in
  directory) ensure_directory ;;
  file) ensure_file ;;
  link) ensure_link ;;
  hardlink) ensure_hard_link ;;
  absent) ensure_absent ;;
  '') ensure_exists ;;
esac

if has_changed; then
  confirm_owner_and_mode
fi
settle_time -m "$modified" modification
settle_time -a "$accessed" access
