# Prints the kind of a source, and then its entries. A link that the source names is followed; one inside a folder is
# kept as a link.
#   source   a file, folder or glob
#   exclude  globs to leave out, one a line
#   detail   `kind` if only the first line matters, `entries`, or `digests` for entries that have theirs
. ./source.sh
. ./glob.sh
: "${exclude?}" "${detail?}"

# print_entry KIND PATH [TARGET] leaves the mode and the size to be filled in for all entries at once.
print_entry() {
  escape "${3-}"
  escaped_target=$escaped
  escape "$2"
  printf '%s\t0777\t0\t-\t%s\t%s\n' "$1" "$escaped" "$escaped_target"
}

list_inner() {
  if [ -L "$1" ]; then
    read_link "$1"
    print_entry link "$1" "$link_target"
  else
    list_followed "$1"
  fi
}

list_followed() {
  if [ -f "$1" ]; then
    print_entry file "$1"
  elif [ -d "$1" ]; then
    print_entry folder "$1"
    [ "$detail" = kind ] || list_contents "$1"
  elif [ -e "$1" ]; then
    print_entry special "$1"
  fi
}

list_contents() {
  expect_readable "$1"
  for child in "$1"/* "$1"/.[!.]* "$1"/..?*; do
    is_excluded "$child" || list_inner "$child"
  done
}

list_match() {
  case $source in
    */) [ -d "$1" ] || return 0 ;;
  esac
  if [ -e "$1" ]; then
    list_followed "$1"
  else
    list_inner "$1"
  fi
}

list_matches() {
  # The patterns are lines, so a newline in the glob has to match as any character does.
  printf %s "$glob" | tr '\n' '?' | shell_patterns | while IFS= read -r pattern; do
    each_match . "$pattern/" list_match
  done
}

# A path that matches twice is listed once, and the folders above a match are added, with the usual mode.
print_with_attributes() {
  learn found 'kind == "file" || kind == "folder"' print_attributes -L
  each_entry '
    function add(path, line,   above) {
      if (!(path in lines)) {
        above = folder_above(path)
        if (above != "." && !(above in lines)) add(above, "folder\t0755\t0\t-\t" above "\t")
        order[++count] = path
      }
      lines[path] = line
    }
    kind == "file" || kind == "folder" {
      if (!split(fact["found", path], found, " ")) {
        print "cannot examine " path >"/dev/stderr"
        exit 1
      }
      mode = four_digits(found[2])
      if (kind == "file") size = found[4]
    }
    { add(path, kind OFS mode OFS size OFS digest OFS path OFS target) }
    END { for (at = 1; at <= count; at++) print lines[order[at]] }'
}

# This needs no awk, which a small host may lack.
list_file() {
  examine "$path"
  digest=-
  [ "$detail" != digests ] || digest=$(digest_of "$path") || digest=-
  printf 'file\nfile\t%04o\t%s\t%s\t.\t\n' "0$found_mode" "$found_size" "$digest"
}

enter_source
if [ "$source_kind" = file ]; then
  list_file
  exit
fi

exclusions=$(printf '%s\n' "$exclude" | shell_patterns) || exit
if [ "$source_kind" = folder ]; then
  entries=$(list_followed .) || exit
else
  entries=$(list_matches) || exit
  [ -n "$entries" ] || exit "$NO_SUCH_SOURCE"
fi

echo "$source_kind"
case $detail in
  entries) print_with_attributes ;;
  digests) entries=$(print_with_attributes) && print_with_digests ;;
esac
