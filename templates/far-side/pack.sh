# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Prints `$source`, a file, folder or glob, as lines: its kind; base64 of the file or of tar archives, each followed by
# `-next`; and `-end`. `$exclude` and `$roots` are quoted words. A bundle's files have a further root for what is behind
# its links. `$task` is `pack`, `outline` for a text to compare, or `look` for the kind alone.
# shellcheck disable=SC2016,SC2317

list() {
  if [ -L "$1" ] || [ -f "$1" ]; then
    printf '%s\0' "$1"
  elif [ -d "$1" ]; then
    list_folder "$1" "$1"
  elif [ -e "$1" ]; then
    echo "scc-special ${1#./}" >&2
  fi
}

list_folder() {
  if [ ! -r "$1" ] || [ ! -x "$1" ]; then
    echo "${1#./}: Permission denied" >&2
    echo failed >&3
  fi
  printf '%s\0' "$2"
  for found in "$1"/* "$1"/.[!.]* "$1"/..?*; do is_excluded "$found" || list "$found"; done
}

# archive OPTIONS packs the paths on its input. GNU tar gives 1 for a file that grew while it was read.
archive() {
  if [ "$task" = outline ]; then
    xargs -0 sh -c 'for p; do echo "$p"; if [ -L "$p" ]; then readlink "$p"; elif [ -f "$p" ]; then cksum <"$p"; fi; done' sh
  elif tar -cf - --null -T /dev/null >/dev/null 2>&1; then
    { COPYFILE_DISABLE=1 tar "$1" - --no-recursion --null -T - || tolerate $?; } | base64
    echo -next
  else
    xargs -0 sh -c '[ $# = 0 ] || { { tar "$0" - --no-recursion "$@" || echo failed >&3; } | base64; echo -next; }' "$1"
  fi
}

tolerate() { case $1$(tar --version 2>&1) in 1*GNU*) ;; *) echo failed >&3 ;; esac; }

is_wanted() {
  [ -e "$1" ] || [ -z "$later" ] || return 1
  case $source in */) [ -d "$1" ] || return 1 ;; esac
  if [ -L "$1" ]; then [ -z "$later" ] || [ ! -e "$later/$1" ]; else [ -z "$earlier" ] || [ -L "$earlier/$1" ] || [ ! -e "$earlier/$1" ]; fi
}

note_match() { if is_wanted "$1"; then echo yes; fi; }

# A link that the source names is followed.
list_match() {
  is_wanted "$1" || return 0
  if [ ! -L "$1" ] || [ ! -e "$1" ]; then list "$1"; elif [ -d "$1" ]; then list_folder "$1" "$1/."; fi
}

list_linked_file() { if is_wanted "$1" && [ -L "$1" ] && [ -f "$1" ]; then printf '%s\0' "$1"; fi; }

each_match() { printf '%s\n' "$globs" | while IFS= read -r glob; do matches . "$glob/" "$1"; done; }

pack_matches() {
  each_match list_match | archive -cf
  [ -z "$(each_match list_linked_file | tr -d '\000')" ] || each_match list_linked_file | archive -chf
}

# in_each_root COMMAND...
in_each_root() {
  action=$* earlier=''
  eval "set -- $roots"
  while [ $# -gt 0 ]; do
    later=${2:+$2/$start}
    # shellcheck disable=SC2086
    (cd "$1" && [ -d "$start" ] && cd "$start" && $action)
    earlier=$1/$start
    shift
  done
}

find_kind() {
  anchor "$source"
  if [ -d "$path" ]; then kind=folder; elif [ -e "$path" ]; then kind='file'; else kind=glob; fi
  [ "$kind" != file ] || [ -f "$path" ] || fail 'it is not a file, folder or link'
  [ "$kind" = glob ] || return 0
  start='' rest=$path/
  while [ -n "$rest" ] && ! is_glob "${rest%%/*}"; do start=$start${rest%%/*}/ rest=${rest#*/}; done
  above=${start%/}
  while [ -n "$above" ] && [ ! -e "$above" ]; do above=${above%/*}; done
  [ ! -d "$above/" ] || [ -x "$above/" ] || fail 'Permission denied'
  [ -n "$rest" ] || exit 72
  [ ! -d "$start" ] || [ -r "$start" ] || fail 'Permission denied'
  globs=$(patterns "${rest%"${rest##*[!/]}"}")
  [ -n "$(in_each_root each_match note_match 2>/dev/null)" ] || exit 72
}

pack() {
  case $kind in
    file) examine "$path" && echo "file $now_mode" && base64 <"$path" && echo -next ;;
    folder) echo folder && cd "$path" && list_folder . . | archive -cf ;;
    glob) echo glob && in_each_root pack_matches ;;
  esac || echo failed >&3
}

excludes=''
eval "set -- $exclude"
for rule; do excludes=$excludes$(patterns "$rule")$nl; done
eval "set -- $roots"
cd "$1" || exit 72
find_kind
[ "$task" != look ] || { echo "$kind" && exit; }
{ trouble=$(pack 3>&1 >&4) && [ -z "$trouble" ]; } 4>&1 || exit 1
echo -end
