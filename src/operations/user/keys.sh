# The account's authorized_keys. Root writes here in a folder that the user controls, so no link is followed.
# shellcheck disable=SC2016 # The single quotes hold awk.

expect_public_key() {
  printf '%s\n' "$1" | grep -Eq '(^|[[:blank:]])(ssh|ecdsa|sk)-[^[:blank:]]+[[:blank:]]+AAAA[A-Za-z0-9+/=]+([[:blank:]]|$)' ||
    refuse "an item of \`keys\` is not a public key" 'give the line of a .pub file, such as "ssh-ed25519 AAAA… name"'
}

check_keys() {
  each_item "$keys" expect_public_key
  [ "$exclusive_keys" != true ] || [ -n "$keys" ] ||
    refuse "\`exclusive_keys\` with no \`keys\` would remove every key of $name" "to do that, remove the file with \`file\`"
}

# Reads the old file, and prints the new one.
with_wanted_keys() {
  keys=$keys awk -v is_exclusive="${exclusive_keys#false}" '
    function key_in(line) {
      sub(/\r$/, "", line)
      if (line ~ /^[ \t]*(#|$)/) return ""
      return match(line, /[ \t]AAAA[A-Za-z0-9+\/=]+/) ? substr(line, RSTART + 1, RLENGTH - 1) : line
    }
    function print_once(key) {
      if (!(key in is_printed)) print wanted[key]
      is_printed[key] = 1
    }
    BEGIN {
      count = split(ENVIRON["keys"], lines, "\n")
      for (at = 1; at <= count; at++) wanted[key_in(lines[at])] = lines[at]
    }
    {
      key = key_in($0)
      if (key in wanted) print_once(key)
      else if (key == "" || !is_exclusive) print
    }
    END { for (at = 1; at <= count; at++) print_once(key_in(lines[at])) }'
}

# write_keys LINES
write_keys() {
  local account staged=".scc-keys-$$"
  account=$(uid_and_gid)
  umask 077
  cd -P "$home" || return
  [ -d .ssh ] || { mkdir .ssh && chown -h "$account" .ssh; } || return
  set -- "$1" "${PWD%/}/.ssh"
  cd -P .ssh || return
  [ "$PWD" = "$2" ] || fail '.ssh has become a link'
  rm -f "$staged"
  # An older BusyBox has no -T, which keeps `mv` from following a link to a folder.
  printf '%s\n' "$1" | (set -C && cat >"$staged") && chown -h "$account" "$staged" &&
    { mv -fT "$staged" authorized_keys 2>/dev/null || mv -f "$staged" authorized_keys; } && return
  rm -f "$staged"
  return 1
}

# count_dropped_keys OLD NEW prints nothing for none. Whoever has such a key is locked out, so a check must say so.
count_dropped_keys() {
  printf '%s\n' "$1" | kept=$2 awk '
    !/^[ \t]*#/ && match($0, /AAAA[A-Za-z0-9+\/=]+/) && !index(ENVIRON["kept"], substr($0, RSTART, RLENGTH)) { count++ }
    END { if (count) print count }'
}

# The user may make a link after settle_keys has looked for one, to get a copy of a file that only root can read.
print_old_keys() {
  [ ! -d "$home" ] || { cd -P "$home" && print_real_file "${PWD%/}/.ssh/authorized_keys"; }
}

settle_keys() {
  local file="$home/.ssh/authorized_keys" old_lines new_lines dropped
  if [ -L "${file%/*}" ] || [ -L "$file" ]; then
    refuse_missing "$file is or is behind a link, which is not followed"
  fi
  expect_readable "$file"
  [ ! -e "$file" ] || [ -f "$file" ] || refuse_missing "$file is not a file"
  old_lines=$(print_old_keys 2>&1) || refuse_after_tool "cannot read $file" "$old_lines"
  new_lines=$(printf '%s' "${old_lines:+$old_lines$newline}" | with_wanted_keys) || refuse "cannot read $file"
  [ "$new_lines" != "$old_lines" ] || return 0
  keep_old "$file"
  dropped=$(count_dropped_keys "$old_lines" "$new_lines")
  change "set the keys of $name${dropped:+, removing $dropped}" write_keys "$new_lines"
}
