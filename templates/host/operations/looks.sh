# Looks at the host that several operations need. They change nothing.
# shellcheck disable=SC3043 # Operations may use `local`.
# shellcheck disable=SC2034 # The operations read `found_kind`.
. ../files/common.sh

is_root() {
  [ "$(id -u)" = 0 ]
}

# need_programs NAME... In a check, an earlier change may be what installs one.
need_programs() {
  local program
  for program; do
    has_program "$program" ||
      refuse_missing "the program $program is not installed on the host" "install it first, with \`package\`"
  done
}

# find_kind PATH sets `found_kind` to what is there, without following a link.
find_kind() {
  if [ -L "$1" ]; then
    found_kind='link'
  elif [ -d "$1" ]; then
    found_kind=directory
  elif [ -f "$1" ]; then
    found_kind='file'
  elif [ -e "$1" ]; then
    found_kind=other
  else
    found_kind=absent
  fi
}

# has_attributes PATH MODE USER GROUP is `found_as_asked` for a path that may be missing, or a link.
has_attributes() {
  [ -e "$1" ] && [ ! -L "$1" ] || return
  [ -z "$2$3$4" ] || { has_program stat && examine "$1" && found_as_asked "$2" "$3" "$4"; }
}

# expect_reachable PATH
expect_reachable() {
  ! is_behind_closed_folder "$1" || refuse_after_tool "cannot look at $1" 'Permission denied'
}

# expect_makeable PATH, which is missing. Once its parents are made, it must still name something new.
expect_makeable() {
  local above="$1"
  while [ -n "$above" ] && ! exists "$above"; do
    case ${above##*/} in
      ..) refuse "cannot make $1: it has .. after a folder that does not exist" ;;
    esac
    above=${above%/*}
  done
  [ -d "$above/" ] || refuse_missing "cannot make $1: $above is not a directory"
  expect_replaceable "$1"
}

# expect_replaceable PATH foresees that the folder in which it is to be made, renamed or removed is closed to this
# user, so that a check fails where the run would.
expect_replaceable() {
  local above="${1%/*}"
  while [ -n "$above" ] && ! exists "$above"; do
    above=${above%/*}
  done
  [ -w "$above/" ] || refuse_closed "cannot write in ${above:-/}"
}

# refuse_closed FAULT is for what this user may not change, unless an earlier change allows it.
refuse_closed() {
  ! is_root || refuse_missing "$1: Read-only file system"
  refuse_missing "$1: Permission denied" "set \`sudo\` to true to act as root"
}

# expect_accounts USER GROUP, either of which may be empty or a number.
expect_accounts() {
  [ -z "$1" ] || find_at / -prune -user "$1" >/dev/null 2>&1 || refuse_missing "there is no user named $1"
  [ -z "$2" ] || find_at / -prune -group "$2" >/dev/null 2>&1 || refuse_missing "there is no group named $2"
}

# holds_login_home FOLDER is true of the home itself, too.
holds_login_home() {
  local folder home
  folder=$(cd -P "$1" 2>/dev/null && pwd) || folder=$1
  home=$(cd -P "${login_home:-/}" 2>/dev/null && pwd) || home=$login_home
  case $home/ in
    "${folder%/}"/*) return 0 ;;
    *) return 1 ;;
  esac
}
