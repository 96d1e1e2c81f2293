# Finds `$source`: a file, a folder, or, if there is nothing of that name, a glob.
# shellcheck disable=SC2034 # The scripts that include this file read the variables that it sets.
. ./common.sh
: "${source?}"

NO_SUCH_SOURCE=72

is_glob() {
  case $1 in
    *[*?]* | *\[?*\]* | *\{*,*\}*) return 0 ;;
    *) return 1 ;;
  esac
}

# Sets `source_kind`. For a file it sets `path`. Otherwise it enters the folder that the entries' paths start from,
# and for a glob sets `glob` to the rest of the source.
enter_source() {
  anchor "$source"
  if [ -d "$path" ]; then
    source_kind=folder
    [ -x "$path" ] || fail 'Permission denied'
    cd -P "$path" || exit
  elif [ -e "$path" ]; then
    source_kind='file'
    [ -f "$path" ] || fail 'it is no regular file'
  else
    source_kind=glob
    enter_start_of_glob
  fi
}

enter_start_of_glob() {
  start=''
  glob=$path/
  while [ -n "$glob" ] && ! is_glob "${glob%%/*}"; do
    start=$start${glob%%/*}/
    glob=${glob#*/}
  done
  glob=${glob%"${glob##*[!/]}"}

  ! is_behind_closed_folder "$start" || fail 'Permission denied'
  if [ -z "$glob" ] || [ ! -d "$start" ]; then
    fail 'no such file or folder' "$NO_SUCH_SOURCE"
  fi
  [ -r "$start" ] || fail 'Permission denied'
  cd -P "$start" || exit
}
