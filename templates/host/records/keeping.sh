# Keeps what is at some paths before they are changed. restore.sh puts it back.
# shellcheck disable=SC2154 # changes.sh sets `records` and `reversal`.
. ./states.sh

# keep_tree PATH
keep_tree() {
  begin_keeping contents "$1"
  escape "$kept_path"
  printf '%s\n' "$escaped" >"$reversal/tree" && note_states "$reversal" before || exit
  ! exists "$kept_path" || copy_aside "$kept_path"
}

# keep_listed FOLDER LIST. A file may be written through a link, so what a link leads to is kept too.
keep_listed() {
  begin_keeping contents "$1/."
  printf '%s\n' "$2" | while IFS= read -r listed; do
    unescape "${listed#./}"
    case $unescaped in
      '' | .) ;;
      *) print_with_target "$kept_path/$unescaped" ;;
    esac
  done >>"$reversal/paths" && note_states "$reversal" before || exit
  while IFS=$tab read -r listed listed_kind _; do
    unescape "$listed"
    if [ "$listed_kind" = folder ]; then
      mkdir -p "$reversal/old/$unescaped" || exit
    else
      copy_aside "$unescaped"
    fi
  done <"$reversal/before"
}

print_with_target() (
  escape "$1"
  printf '%s\n' "$escaped"
  [ -L "$1" ] && [ ! -d "$1" ] || return 0
  path=$1
  follow_links
  print_with_missing_parents "$path"
)

# keep_attributes PATH [true]
keep_attributes() {
  begin_keeping attributes "$1"
  if [ "${2-}" = true ]; then
    escape "$kept_path"
    printf '%s\n' "$escaped" >"$reversal/tree" || exit
  fi
  note_states "$reversal" before || exit
  [ "${2-}" != true ] || find "$kept_path" >/dev/null 2>&1 ||
    name_obstacle 'a folder was closed, so the modes and owners in it are not known'
}

# begin_keeping KIND PATH sets `reversal` and `kept_path`, and goes to /.
begin_keeping() {
  expect_programs awk tr xargs sort uniq cut
  find_digest_command || fail 'sha256sum is not installed'
  add_reversal "$1"
  print_with_missing_parents "$2" >"$reversal/paths" || exit
  cd / || exit
}

# Sets `kept_path` to the path with no link above it, since a later change may point such a link elsewhere.
print_with_missing_parents() {
  case $1 in
    /*) existing=$1 ;;
    *) existing=${PWD%/}/$1 ;;
  esac
  missing=''
  case $existing in
    */. | */..) ;;
    *) missing=${existing##*/}/ existing=${existing%/*} ;;
  esac
  while [ ! -d "$existing/" ] && [ -n "$existing" ]; do
    missing=${existing##*/}/$missing existing=${existing%/*}
  done
  kept_path=$(cd -P "$existing/" && printf '.%s/' "${PWD%/}") || exit
  kept_path=${kept_path%/}
  [ -n "$missing" ] || print_kept_path
  while [ -n "$missing" ]; do
    case ${missing%%/*} in
      '' | .) ;;
      ..) fail "$1 has .. after a folder that does not exist" ;;
      *) kept_path=$kept_path/${missing%%/*} && print_kept_path ;;
    esac
    missing=${missing#*/}
  done
}

print_kept_path() {
  escape "$kept_path"
  printf '%s\n' "$escaped"
}

copy_aside() {
  aside=$reversal/old/${1%/*}
  [ -d "$aside" ] || mkdir -p "$aside" || exit
  copy_fault=$(cp -a "$1" "$aside/" 2>&1) || fail "no copy of ${1#.} can be kept in $records: ${copy_fault##*: }"
}
