# The state of a path is a line of its path, kind, mode, owner and content, with tabs between. The content is a file's
# SHA-256 or a link's target. What does not exist has no line. A path is absolute, after a dot, and is escaped as in
# files/README.md. The working folder must be /.
# shellcheck disable=SC2016 # The single quotes hold awk.
. ../files/entries.sh

# print_states [attributes] takes one path a line. With `attributes` it reads no file.
print_states() {
  facts=''
  entries=$(sort -u | awk '$0 != "" { print "\t\t\t\t" $0 }') || exit
  # With a stat that does not work every path would seem to be missing.
  examine .
  learn found 1 print_attributes
  [ -n "${1-}" ] || learn digest 'fact["found", path] ~ /^-/' print_digests
  facts=$facts$newline$(each_entry 'fact["found", path] ~ /^l/ { print path }' | print_link_targets)
  each_entry '
    BEGIN { kinds["-"] = "file"; kinds["d"] = "folder"; kinds["l"] = "link" }
    split(fact["found", path], found, " ") {
      letter = substr(found[1], 1, 1)
      content = letter == "-" ? digest_here() : letter == "l" ? fact["target", path] : "-"
      print path, ((letter in kinds) ? kinds[letter] : "special"), four_digits(found[2]), found[3], content
    }'
}

print_link_targets() {
  while IFS= read -r link; do
    unescape "$link"
    read_link "$unescaped"
    escape "${link_target?}"
    printf '=target\t%s\t%s\n' "$link" "$escaped"
  done
}

# print_tree PATH prints it, and all that it holds.
print_tree() {
  escape "$1"
  printf '%s\n' "$escaped"
  is_real_folder "$1" || return 0
  for child in "$1"/* "$1"/.[!.]* "$1"/..?*; do
    ! exists "$child" || print_tree "$child"
  done
}

# print_kept_states REVERSAL prints the states of the paths that this reversal's folder is about.
print_kept_states() {
  read -r kept_kind <"$1/kind" || exit
  {
    cat "$1/paths"
    if [ -s "$1/tree" ]; then
      unescape "$(cat "$1/tree")"
      print_tree "$unescaped"
    fi
  } | print_states "${kept_kind#contents}"
}

# note_states REVERSAL before|after
note_states() {
  print_kept_states "$1" >"$1/$2.new" && mv -f "$1/$2.new" "$1/$2"
}

# print_touched REVERSAL prints the paths that the change left otherwise than it found them.
print_touched() {
  sort "$1/before" "$1/after" | uniq -u | cut -f 1 | uniq
}
