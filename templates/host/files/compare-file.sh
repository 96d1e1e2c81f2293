# Says what receive-file.sh would find, and changes nothing.
#   destination, mode, user, group: as for receive-file.sh
#   digest  of the new content, or empty
# It prints four lines, and after them the old content if that is `text`:
#   the file's real path
#   `absent`, `same`, `text`, or `other` for what cannot be shown
#   `owner` and `mode`, as far as they differ
#   why it could not be written, or nothing
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ./common.sh
. ./foresight.sh

IS_A_FOLDER=71

# Sets `content` and `attributes`.
compare_regular_file() {
  examine "$path"
  if has_digest "$path" "$digest"; then
    content=same
  elif [ -r "$path" ] && [ "$found_size" -le "$LARGEST_TEXT" ] && has_no_nul "$path"; then
    content=text
  fi
  if found_as_asked "$mode" "$user" "$group"; then
    has_right_attributes=yes
    return
  fi
  (is_owned_by "$path" "$user" "$group") 2>/dev/null || attributes=' owner'
  [ $((0${mode:-$found_mode})) -eq $((0$found_mode)) ] || attributes="$attributes mode"
}

print_obstacle() {
  above=${path%/*}
  while [ -n "$above" ] && ! exists "$above"; do
    above=${above%/*}
  done
  if [ -n "$user" ] && ! find_at / -prune -user "$user" >/dev/null 2>&1; then
    echo "there is no user named $user"
  elif [ -n "$group" ] && ! find_at / -prune -group "$group" >/dev/null 2>&1; then
    echo "there is no group named $group"
  elif [ ! -d "$above/" ]; then
    echo 'Not a directory'
  elif ! can_write; then
    if [ "$(id -u)" = 0 ]; then echo 'Read-only file system'; else echo 'Permission denied'; fi
  elif [ "$content$attributes" != same ] && [ -n "$user$attributes" ] && ! can_set_attributes "$path" "$user"; then
    echo 'Operation not permitted'
  fi
}

can_write() {
  case $content in
    same) ;;
    absent) [ -w "$above/" ] && [ -x "$above/" ] ;;
    *) can_replace_file "$path" ;;
  esac
}

anchor "$destination"
[ ! -d "$path" ] || fail 'it is a folder' "$IS_A_FOLDER"
follow_links
content=other attributes='' has_right_attributes='' obstacle=''
[ -e "$path" ] || content=absent
[ ! -f "$path" ] || compare_regular_file
# See jobs/looks.sh.
[ -z "${__scc_looks_ahead-}" ] || [ "$content$attributes" = same ] || exit 1
[ "$content:$has_right_attributes" = same:yes ] || obstacle=$(print_obstacle)
printf '%s\n' "$(print_real_path "$path")" "$content" "$attributes" "$obstacle"
[ "$content" != text ] || cat "$path"
