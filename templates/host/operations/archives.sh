# Unpacks tar and zip archives, which are known by their first bytes and not by their names.
# shellcheck disable=SC3043 # Operations may use `local`.
# shellcheck disable=SC2154 # The library sets `newline`.
. ./scratch.sh

# prepare_to_unpack ARCHIVE NAME sets $unpacker to a program, and $unpacked to a path in $scratch. NAME is for messages.
prepare_to_unpack() {
  [ -r "$1" ] || refuse_after_tool "cannot read $2" 'Permission denied'
  need_programs od find
  unpacker=$(unpacker_of "$1")
  need_programs "$unpacker"
  [ "$unpacker" = unzip ] || need_programs tar
  make_scratch
  unpacked=$scratch/unpacked
}

# unpack ARCHIVE NAME STRIP sets $unpacked to a folder in $scratch.
unpack() {
  local complaints levels="${3:-0}"
  prepare_to_unpack "$1" "$2"
  complaints=$(mkdir "$unpacked" 2>&1 && extract_with "$unpacker" "$1" 2>&1) ||
    refuse_after_tool "cannot unpack $2" "$(first_complaint "$complaints")"
  while [ $((levels -= 1)) -ge 0 ]; do
    enter_only_folder "$2"
  done
  # An archive's own top folder is often a private temporary one.
  chmod '=rwx' "$unpacked"
  [ -n "$(ls -A "$unpacked")" ] || refuse "$2 holds no files"
}

unpacker_of() {
  case $(od -An -tx1 -N6 "$1" | tr -d ' \n') in
    1f8b*) echo gzip ;;
    425a68*) echo bzip2 ;;
    fd377a585a00) echo xz ;;
    28b52ffd* | 5?2a4d18*) echo zstd ;;
    504b0304* | 504b0506*) echo unzip ;;
    *) echo cat ;;
  esac
}

# extract_with PROGRAM ARCHIVE. Files belong to the user who unpacks them, whatever the archive says.
extract_with() {
  if [ "$1" = unzip ]; then
    extract_zip "$2"
  else
    run_tar "$1" "$2" -xopf - -C "$unpacked"
  fi
}

# run_tar PROGRAM ARCHIVE WORD... gives tar the archive as its input. All that is said goes to stderr.
run_tar() {
  local failures program="$1" archive="$2"
  shift 2
  # A pipeline has only its last command's status, so each part reports its failure on descriptor 3. tar stops
  # reading at its end mark, and the rest is taken so that a checksum at the very end is still compared.
  failures=$(
    exec 3>&1 >&2
    { decompress "$program" <"$archive" || echo "$program" >&3; } | {
      tar "$@" || echo tar >&3
      cat >/dev/null
    }
  )
  [ -z "$failures" ]
}

decompress() {
  if [ "$1" = cat ]; then cat; else "$1" -dc; fi
}

# Info-ZIP's exit code 1 is a warning, which an archive with the backslashes of Windows gets. BusyBox's is a failure.
extract_zip() {
  local said
  said=$(unzip -q -o "$1" -d "$unpacked" 2>&1 </dev/null) || case $?:$said in
    1:*"$newline"*) false ;;
    1:*'backslashes as path separators') ;;
    *) false ;;
  esac || {
    printf '%s\n' "$said"
    return 1
  }
  # macOS keeps its files' attributes there.
  rm -rf "$unpacked/__MACOSX"
}

# The later lines only follow from the first, and the temporary path would confuse.
first_complaint() {
  case $1 in
    *'No space left'* | *'Wrote only'* | *'short write'* | *'disk full'*) echo "No space left on device in ${scratch%/*}" ;;
    *'not look like a tar'* | *'invalid tar magic'* | *'Unrecognized archive format'* | *'mtree specification'*)
      echo 'it is neither a tar nor a zip archive'
      ;;
    *) printf '%s\n' "$1" | sed -e '/^ *$/d' -e '/^\[.*\]$/d' -e '/Removing leading/d' | head -n 1 ;;
  esac
}

# enter_only_folder NAME. Files beside that folder are left out, as tar leaves them.
enter_only_folder() {
  local entry found=''
  for entry in "$unpacked"/* "$unpacked"/.[!.]* "$unpacked"/..?*; do
    is_real_folder "$entry" || continue
    [ -z "$found" ] ||
      refuse "cannot strip $1: it has both ${found##*/} and ${entry##*/} at that level" "give a smaller \`strip\`"
    found=$entry
  done
  [ -n "$found" ] || refuse "cannot strip $1: it has no folder at that level" "give a smaller \`strip\`"
  unpacked=$found
}
