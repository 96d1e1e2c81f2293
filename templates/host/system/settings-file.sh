# Reading and replacing the system's small text files, such as /etc/fstab.

# print_file PATH prints nothing for a missing one.
print_file() {
  [ ! -e "$1" ] || cat "$1"
}

# expect_readable PATH, so that a closed file does not pass for an empty one.
expect_readable() {
  expect_reachable "$1"
  [ ! -e "$1" ] || [ -r "$1" ] || refuse_after_tool "cannot read $1" 'Permission denied'
}

# behind_links PATH
behind_links() {
  local path="$1"
  follow_links
  printf '%s\n' "$path"
}

# replace_file PATH gives it the bytes of stdin by one rename, so a full disk leaves the old one. It keeps the mode and
# the owner, and a new file is readable by all.
replace_file() {
  local staged
  (umask 022 && mkdir -p "${1%/*}/") || return
  staged=$(mktemp "${1%/*}/.scc-XXXXXXXX") || return
  if [ -e "$1" ]; then
    # GNU's cp can keep a security context too.
    cp --attributes-only --preserve=all "$1" "$staged" 2>/dev/null || cp -p "$1" "$staged"
  else
    chmod 644 "$staged"
  fi && cat >"$staged" && mv -f "$staged" "$1" && return
  rm -f "$staged"
  return 1
}

# replace_lines PATH LINES
replace_lines() {
  printf '%s' "${2:+$2$newline}" | replace_file "$1"
}

# settle_lines WHAT PATH LINES changes the file unless it holds these lines already.
settle_lines() {
  local file
  [ "$3" != "$(print_file "$2")" ] || return 0
  file=$(behind_links "$2") || refuse "cannot follow the link $2"
  need_root "$1"
  keep_old "$file"
  change "$1" replace_lines "$file" "$3"
}
