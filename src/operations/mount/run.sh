. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/settings-file.sh
. ./tables.sh

# has_option OPTIONS OPTION
has_option() {
  case ,$1, in
    *",$2,"*) return 0 ;;
    *) return 1 ;;
  esac
}

is_bind() {
  has_option "$options" bind || has_option "$options" rbind
}

# identity_of PATH prints what only the same file has.
identity_of() {
  stat -L -c '%d:%i' "$1" 2>/dev/null
}

# device_of SOURCE prints the device or image file behind any of its names.
device_of() {
  case $1 in
    UUID=* | LABEL=* | PARTUUID=* | PARTLABEL=*) readlink -f "$(findfs "$1")" ;;
    /dev/loop*) cat "/sys/block/${1#/dev/}/loop/backing_file" ;;
    /[!/]*) readlink -f "$1" ;;
    *) false ;;
  esac 2>/dev/null || printf '%s\n' "${1%/}"
}

is_wanted_source() {
  if is_bind; then
    [ "$(identity_of "$source")" = "$(identity_of "$path")" ]
  elif [ "$type" = tmpfs ]; then
    # Its source is only a label.
    [ "$live_type" = tmpfs ]
  else
    [ "$(device_of "$source")" = "$(device_of "$live_source")" ]
  fi
}

# size_in OPTIONS prints it in kilobytes, as the kernel does, and nothing for a percentage.
size_in() {
  printf '%s\n' "$1" | tr , '\n' | awk '/^size=[0-9]+[kKmMgG]$/ {
    size = substr($0, 6) * 1024 ^ (index("kmg", tolower(substr($0, length($0)))) - 1)
    printf "%.0f\n", int((size + 3) / 4) * 4
  }'
}

needs_remount() {
  local flag size
  [ "$state" != remounted ] || return 0
  [ "$persist" = false ] || [ "${listed_options:-$options}" = "$options" ] || return 0
  for flag in ro rw nosuid nodev noexec noatime; do
    ! has_option "$options" "$flag" || has_option "$live_options" "$flag" || return 0
  done
  size=$(size_in "$options")
  [ "$live_type" = tmpfs ] && [ -n "$size" ] && [ -n "$(size_in "$live_options")" ] &&
    [ "$size" != "$(size_in "$live_options")" ]
}

# `mount` ends with advice to read dmesg, so its first line is the cause.
run_mount() {
  local complaints
  complaints=$(mount "$@" "$source" "$path" 2>&1) || fail "${complaints%%"$newline"*}"
}

# With `nofail`, `mount` succeeds for a device that is missing.
mount_and_confirm() {
  run_mount -t "$type" -o "$options"
  look_at_live_mount
  [ -n "$live_type" ] || fail "$source was not found"
}

mount_now() {
  need_root "mount $source on $path"
  if ! exists "$path"; then
    expect_makeable "$path"
    keep_old "$path"
    change "make the directory $path" mkdir -p "$path"
  fi
  # The mount shows its own mode and owner at the path, which an undo must not take for someone else's change.
  keep_attributes "$path"
  reversed_by mount path "$path" state absent persist false
  change "mount $source on $path" mount_and_confirm
}

remount_now() {
  local old_options="$live_options"
  need_root "remount $path"
  # Only the flags are a bind mount's own; the rest belong to the file system behind it.
  ! is_bind || old_options=bind,$(printf '%s\n' "$live_options" | sed 's/,[a-z_]*=[^,]*//g')
  reversed_by mount path "$path" state remounted source "$source" type "$type" options "$old_options" persist false
  change "remount $path with $options" run_mount -o "remount,$options"
}

ensure_mounted() {
  options=$(joined "$options" ,)
  options=${options:-defaults}
  is_bind && type=${type:-none} || type=${type:-auto}
  expect_form source "$source" '[^#-].*' 'a device, a share or a folder'
  expect_form type "$type" '[A-Za-z0-9][A-Za-z0-9_.,-]*' 'a type such as ext4'
  expect_form options "$options" '[^[:space:]]+' 'options with no spaces'
  if [ -z "$live_type" ]; then
    mount_now
  elif ! is_wanted_source; then
    refuse_missing "$live_source is mounted on $path already" "unmount it first, with \`state\` absent"
  elif needs_remount; then
    remount_now
  fi
  pass=${pass:-${listed_pass:-0}}
  [ "$persist" != false ] || return 0
  [ "$listed_source $listed_type $listed_options ${listed_pass:-0}" != "$source $type $options $pass" ] || return 0
  settle_lines "list $path in /etc/fstab" /etc/fstab \
    "$(fstab_with "$(escaped "$source") $(escaped "$path") $type $(escaped "$options") 0 $pass")"
}

reverse_unmount() {
  if [ "$live_type" = tmpfs ] && [ "$live_root" = / ] && [ -n "$(ls -A "$path")" ]; then
    not_reversible "what $path held was in memory only"
  fi
  if [ -n "$listed_source" ]; then
    reversed_by mount path "$path" source "$listed_source" type "$listed_type" options "$listed_options" persist false
  elif [ "$live_root" = / ]; then
    reversed_by mount path "$path" source "$live_source" type "$live_type" options "$live_options" persist false
  else
    not_reversible "the kernel does not say which folder was bound to $path"
  fi
}

ensure_unmounted() {
  [ "$(readlink -f "$path")" != / ] || refuse '/ is never unmounted'
  if [ -n "$live_type" ]; then
    need_root "unmount $path"
    reverse_unmount
    change "unmount $path" umount "$path"
  fi
  [ "$persist" = false ] || [ -z "$listed_source" ] || settle_lines "remove $path from /etc/fstab" /etc/fstab "$(fstab_with '')"
}

expect_form path "$path" '.*' 'one line'
need_programs mount umount awk
expect_reachable "$path"
expect_readable /etc/fstab
look_at_live_mount
look_at_listed_mount

if [ "$state" = absent ]; then
  ensure_unmounted
else
  ensure_mounted
fi
