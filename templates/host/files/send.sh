# Prints one tar archive of some of a source's files, or the bytes of a source that is one file.
#   source    as it was given to list.sh
#   entries   the files to pack, as list.sh or a survey printed them; empty for one file
#   encoding  `raw` or `base64`
. ./source.sh
. ./entries.sh
. ./encoding.sh

send_file() {
  cat "$path"
}

# Each ends in NUL.
print_paths() (
  set -f
  IFS=$newline
  # shellcheck disable=SC2046 # It is split into lines.
  printf '%b\000' $(each_entry 'kind == "file" && (need == "" || is_sent) { print path }')
)

# Only a link that the source names is listed as a file, so tar follows every link that it is given.
# Without COPYFILE_DISABLE, macOS adds a file for each one's extended attributes.
pack() {
  export COPYFILE_DISABLE=1
  if tar -cf - --null -T /dev/null >/dev/null 2>&1; then
    print_paths | tar -chf - --null -T -
  else
    { trouble=$(print_paths | pack_in_parts 3>&1 >&4); } 4>&1 && [ -z "$trouble" ]
  fi
}

# BusyBox's tar takes names only as arguments, so there may be several archives. Without the two blocks of zeros that
# end each, they are one. A failure of tar is reported on descriptor 3.
pack_in_parts() {
  xargs -0 sh -c '{ tar -chf - "$@" || echo failed >&3; } | head -c -1024' sh && head -c 1024 /dev/zero
}

# tar takes as many bytes as a file's size says. So if that is not some file's length, this moves to a private folder
# that has a copy of each such file, and links to the others.
enter_copies_if_needed() {
  learn_sizes
  choices=$(each_entry 'kind == "file" && (need == "" || is_sent) {
    split(fact["found", path], found, " ")
    print (length_here() == found[4] ? "link" : "copy") path
  }') || exit
  case $newline$choices in
    *"${newline}copy"*) ;;
    *) return 0 ;;
  esac
  copies=$(mktemp -d "${TMPDIR:-/tmp}/.scc-XXXXXXXX") || exit
  trap 'rm -rf "$copies"' EXIT
  trap 'exit 1' HUP INT PIPE TERM
  printf '%s\n' "$choices" | copy_or_link || exit
  cd "$copies" || exit
}

copy_or_link() (
  umask 0
  while IFS= read -r choice; do
    unescape "${choice#????}"
    mkdir -p "$copies/${unescaped%/*}" || exit
    case $choice in
      copy*) cp "$unescaped" "$copies/$unescaped" ;;
      *) ln -s "$PWD/$unescaped" "$copies/$unescaped" ;;
    esac || exit
  done
)

# GNU tar fails for a log that grows while it is read, though it has packed all that the log held at first.
# Any other complaint stands: tar fills a file that it could not finish with zeros.
send_archive() {
  { complaints=$(pack 2>&1 >&4) && return; } 4>&1
  [ -n "$complaints" ] || return 1
  complaints=$(printf '%s\n' "$complaints" | sed '/: file changed as we read it$/d')
  [ -z "$complaints" ] || fail "$complaints"
}

enter_source
if [ "$source_kind" = file ]; then
  [ -z "${entries?}" ] || fail 'it has become a file since it was listed'
  give_output send_file
else
  [ -n "$entries" ] || fail 'it is no longer a file'
  expect_programs tar
  enter_copies_if_needed
  give_output send_archive
fi
