# Describes one path, in fields that each end in NUL. path.ts names them.
#   subject    the path
#   algorithm  for the digest of the file that it is or leads to, or empty
. ../../../../../templates/host/files/common.sh
. ./status.sh
. ./digest.sh

# field COMMAND...
field() {
  "$@"
  printf '\0'
}

print_own_status() {
  ! exists "$path" || print_status "$path"
}

print_status_behind_link() {
  [ ! -L "$path" ] || [ ! -e "$path" ] || print_status -L "$path"
}

print_link_target() {
  [ ! -L "$path" ] || readlink -n "$path"
}

print_resolved_path() {
  [ ! -L "$path" ] || readlink -fn "$path" 2>/dev/null || (follow_links && printf %s "$path")
}

print_access() {
  [ ! -r "$path" ] || printf r
  [ ! -w "$path" ] || printf w
  [ ! -x "$path" ] || printf x
}

print_missing_parents() {
  above=${path%/*}
  while [ -n "$above" ] && ! exists "$above"; do
    printf '/'
    above=${above%/*}
  done
}

print_wanted_digest() {
  [ -z "$algorithm" ] || [ ! -f "$path" ] || [ ! -r "$path" ] || print_digest "$algorithm" "$path"
}

# Only where a new file would get its folder's group instead.
print_own_group() {
  above=${path%/*}
  while [ -n "$above" ] && ! exists "$above"; do
    above=${above%/*}
  done
  [ ! -g "$above/" ] || printf %s "$(id -g)"
}

print_security_module() {
  [ ! -e /sys/fs/selinux/enforce ] || printf selinux
}

case $subject in
  /*) path=$subject ;;
  *) path=${PWD%/}/$subject ;;
esac
# Without it, every path would seem to be absent.
command -v stat >/dev/null || fail 'the program stat is not on the PATH'
! is_behind_closed_folder "$path" || fail 'Permission denied'
field printf %s "$path"
field print_own_status
field print_status_behind_link
field print_link_target
field print_resolved_path
field print_access
field print_missing_parents
field print_wanted_digest
field umask
field print_own_group
field print_security_module
