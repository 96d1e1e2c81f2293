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

print_match() {
  escape "$1"
  printf '%s\n' "$escaped"
}

print_matches() {
  # The patterns are lines, so a newline in the glob has to match as any character does.
  printf %s "$glob" | tr '\n' '?' | shell_patterns | while IFS= read -r pattern; do
    each_match . "$pattern/" print_match
  done
}

# A folder that matches brings all that it holds, so a link in it stays a link even if that matches too.
keep_outermost() {
  awk '
    function is_inside_match(path) {
      while (sub("/[^/]*$", "", path)) if (path in is_match) return 1
      return 0
    }
    $0 != "" && !is_match[$0]++ { matches[++count] = $0 }
    END { for (at = 1; at <= count; at++) if (!is_inside_match(matches[at])) print matches[at] }'
}

list_matches() {
  matches=$(print_matches) || exit
  printf '%s\n' "$matches" | keep_outermost | while IFS= read -r match; do
    unescape "$match"
    list_match "$unescaped"
  done
}

# The folders above a glob's matches are added, with the usual mode.
print_with_attributes() {
  learn_sizes
  each_entry '
    function print_folder(folder) {
      if (folder == "." || is_listed[folder]++) return
      print_folder(folder_above(folder))
      print "folder", "0755", 0, "-", folder, ""
    }
    kind == "file" || kind == "folder" {
      if (!split(fact["found", path], found, " ")) {
        print "cannot examine " path >"/dev/stderr"
        exit 1
      }
      mode = four_digits(found[2])
      if (kind == "file") size = length_here()
    }
    {
      print_folder(parent)
      is_listed[path] = 1
      print kind, mode, size, digest, path, target
    }'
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

expect_programs awk tr xargs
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
