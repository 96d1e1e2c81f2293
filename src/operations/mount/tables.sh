# Reads /etc/fstab and the kernel's table of mounts. In both, blanks and backslashes are written in octal.
# shellcheck disable=SC2034 # run.sh reads what these set.
# shellcheck disable=SC2016 # The single quotes hold awk.

escaped() {
  printf '%s\n' "$1" | sed 's/\\/\\134/g; s/ /\\040/g; s/	/\\011/g'
}

unescaped() {
  printf '%s\n' "$1" | sed 's/\\040/ /g; s/\\011/	/g; s/\\134/\\/g'
}

# Sets `live_source`, `live_type`, `live_options` and `live_root`, which are empty if nothing is mounted on the path.
look_at_live_mount() {
  local real_path found
  real_path=$(readlink -f "$path") || real_path=$path
  found=$(target=$(escaped "$real_path") awk '$5 == ENVIRON["target"] {
    for (dash = 7; $dash != "-"; dash++) continue
    # The second list repeats ro or rw, for the whole file system.
    found = $4 " " $(dash + 1) " " $6 substr($(dash + 3), 3) " " $(dash + 2)
  } END { print found }' /proc/self/mountinfo) || refuse 'cannot read /proc/self/mountinfo'
  live_root=$(word_of "$found" 1) live_type=$(word_of "$found" 2) live_options=$(word_of "$found" 3)
  live_source=$(word_of "$found" 4)
}

# Sets `listed_source`, `listed_type`, `listed_options` and `listed_pass` from the path's line in /etc/fstab.
look_at_listed_mount() {
  local found
  found=$(read_fstab 'is_ours { found = $0 } END { print found }')
  listed_source=$(word_of "$found" 1) listed_type=$(word_of "$found" 3) listed_options=$(word_of "$found" 4)
  listed_pass=$(word_of "$found" 6)
}

# word_of LINE NUMBER
word_of() {
  unescaped "$(printf '%s\n' "$1" | awk -v number="$2" '{ print $number }')"
}

# read_fstab AWK [LINE]. The awk has `is_ours` on the path's lines, and `line`.
read_fstab() {
  print_file /etc/fstab | target=$(escaped "$path") line=${2-} awk '
    BEGIN { line = ENVIRON["line"] }
    { is_ours = $1 !~ /^#/ && ($2 == ENVIRON["target"] || $2 == ENVIRON["target"] "/") }'"$newline$1"
}

# fstab_with LINE prints it with this as the path's line, or with no LINE without one.
fstab_with() {
  read_fstab '!is_ours { print }
    is_ours && line != "" { print line; line = "" }
    END { if (line != "") print line }' "$1"
}
