# Replaces one file. `put_file` takes the inputs of receive-file.sh, and ends the shell that it runs in.
. ./encoding.sh
. ./validate.sh
. ./recording.sh
: "${destination?}" "${mode?}" "${user?}" "${group?}" "${is_fetch?}"

IS_A_FOLDER=71
owner=$user${group:+:$group}

put_file() {
  : "${size?}" "${digest?}" "${source_mode?}" "${append?}"
  staged='' backup='' changed='' old_mode='' old_size='' is_being_recorded=''
  trap 'remove_staged_file; end_recording' EXIT
  trap 'exit 1' HUP INT PIPE TERM

  anchor "$destination"
  if [ -z "$is_fetch" ] || [ ! -L "$path" ]; then
    look_at_old_file
  fi
  if [ -n "$old_mode" ] && [ "$old_size" = "$size" ] && has_digest "$path" "$digest"; then
    found_as_asked "$mode" "$user" "$group" || correct_attributes
    echo "$changed"
    exit 0
  fi
  # The folders above a new file are made as it arrives.
  [ -n "$old_mode" ] || record_transfer keep_tree "$path"
  stage_file
  [ -z "$append" ] || append_to_file
  if [ -n "$old_mode" ] && [ "$old_size" -eq "$size" ] && is_same_content "$staged" "$path"; then
    finish_file
  fi
  validate_candidate "$staged" "$destination"
  record_transfer keep_tree "$path"
  [ -z "${replaces-}" ] || [ "$replaces" = "$(fingerprint_of "$path")" ] || fail 'someone else has changed it meanwhile'
  [ -z "$old_mode" ] || take_after_old_file
  [ -z "$owner" ] || chown "$owner" "$staged" || exit
  chmod "${mode:-${old_mode:-${source_mode:-=rw}}}" "$staged" || exit
  rename_file
}

remove_staged_file() {
  [ -z "$staged" ] || rm -f "$staged" ${backup:+"$backup"}
}

# write_to FILE
write_to() {
  cat >"$1"
}

# Sets `old_mode`, `old_owner` and `old_size` if there is one. A device or a pipe is simply written to.
look_at_old_file() {
  [ ! -d "$path" ] || fail 'it is a folder' "$IS_A_FOLDER"
  if [ -e "$path" ] && [ ! -f "$path" ]; then
    [ -z "$is_fetch${validate-}" ] || fail 'it is no regular file'
    write_to_device
  fi
  follow_links
  [ -f "$path" ] || return 0
  examine "$path"
  old_mode=$found_mode old_owner=$found_owner old_size=$found_size
  # What a fetch brings is not to run with the rights of its new owner.
  [ -z "$is_fetch" ] || is_owned_by "$path" "$user" "$group" || old_mode=$(printf %o $((0$old_mode & 0777)))
}

# It is opened first, since a name such as /dev/fd/1 means something else inside `take_input`.
write_to_device() {
  [ "$path" = /dev/null ] || record_transfer name_obstacle 'what a device or a pipe has taken cannot be taken back'
  take_input write_to_descriptor_4 4>"$path" || exit
  echo changed
  exit 0
}

write_to_descriptor_4() {
  cat >&4
}

# True if no file can be made beside the old one.
is_in_closed_folder() {
  [ -n "$old_mode" ] || return 1
  case $path in
    /proc/* | /sys/*) return 0 ;;
    *) [ ! -w "${path%/*}/" ] ;;
  esac
}

# Takes all of the input into a private file, `$staged`.
stage_file() {
  folder=${path%/*}/
  if is_in_closed_folder; then
    folder=${TMPDIR:-/tmp}/
  elif [ ! -d "$folder" ]; then
    mkdir -p "$folder" || exit
  fi
  staged=$(mktemp "$folder.scc-XXXXXXXX") || exit
  take_input write_to "$staged"
  examine "$staged"
  [ "$found_size" -eq "${size:-$found_size}" ] || fail "only $found_size of $size bytes arrived"
  size=$found_size staged_owner=$found_owner
}

# Gives the staged file what the old one has, unless it cannot be replaced by a rename.
take_after_old_file() {
  if is_in_closed_folder; then
    overwrite_file
  fi
  [ "$staged_owner" = "$old_owner" ] || chown "$old_owner" "$staged" 2>/dev/null || overwrite_file
  has_acl_or_context || return 0
  # Only GNU's cp can copy those alone. Otherwise the old file itself has to stay.
  cp --attributes-only --preserve=all "$path" "$staged" 2>/dev/null || overwrite_file
  touch "$staged"
}

# `ls` marks an ACL with a plus, and a security context with a dot. BusyBox's marks neither.
has_acl_or_context() {
  case $(ls -ld "$path") in
    ??????????[+.]*) return 0 ;;
    *) has_program getfacl && [ -n "$(getfacl -s "$path" 2>/dev/null)" ] ;;
  esac
}

# Small images often lack cmp.
is_same_content() {
  if has_program cmp; then
    cmp -s "$1" "$2"
  else
    first_digest=$(digest_of "$1") && [ "$first_digest" = "$(digest_of "$2")" ]
  fi
}

rename_file() {
  # A fetch has found a link to a folder here, and mv would move the file into that folder.
  [ ! -d "$path" ] || rm -f "$path" || exit
  if refusal=$(mv -f "$staged" "$path" 2>&1); then
    staged=''
    echo changed
    exit 0
  fi
  # Nothing can be renamed over a bind mount.
  case $refusal in
    *[Bb]usy*) overwrite_file ;;
    *) fail "$refusal" ;;
  esac
}

# This is not atomic, so no signal may stop it, and the old content is put back if it fails.
overwrite_file() {
  [ -w "$path" ] || fail 'Permission denied'
  if [ -r "$path" ]; then
    backup=$(mktemp "$staged.XXXXXX") || exit
    cat "$path" >"$backup" || exit
  fi
  trap '' HUP INT PIPE TERM
  if ! cat "$staged" >"$path"; then
    [ -z "$backup" ] || cat "$backup" >"$path"
    exit 1
  fi
  changed=changed
  finish_file
}

# The mode comes before the content, which may be a secret. A failure cuts the file back to its old length.
append_to_file() {
  if [ -n "${validate-}" ] && [ "$size" -gt 0 ]; then
    backup=$(mktemp "$staged.XXXXXX") && cat ${old_mode:+"$path"} "$staged" >"$backup" || exit
    validate_candidate "$backup" "$destination"
  fi
  [ "$size" -eq 0 ] || record_transfer keep_tree "$path"
  if [ ! -e "$path" ]; then
    (
      [ -z "$mode" ] || umask 077
      : >>"$path"
    ) || exit
    changed=changed
  fi
  correct_attributes
  examine "$path"
  if ! cat "$staged" >>"$path"; then
    dd if=/dev/null of="$path" bs=1 seek="$found_size" 2>/dev/null
    exit 1
  fi
  [ "$size" -eq 0 ] || changed=changed
  echo "$changed"
  exit 0
}

correct_attributes() {
  [ -n "$owner$mode" ] || return 0
  examine "$path"
  corrected=''
  if ! is_owned_by "$path" "$user" "$group"; then
    # chown clears the setuid bit, so the mode comes second.
    record_transfer keep_attributes "$path"
    chown "$owner" "$path" || exit
    corrected=' owner'
  fi
  [ $((0${mode:-$found_mode})) -eq $((0$found_mode)) ] || corrected="$corrected mode"
  [ -n "$corrected" ] || return 0
  record_transfer keep_attributes "$path"
  chmod "${mode:-${old_mode:-$found_mode}}" "$path" || exit
  changed=${changed:-changed$corrected}
}

# The file has the right content.
finish_file() {
  correct_attributes
  echo "$changed"
  exit 0
}
