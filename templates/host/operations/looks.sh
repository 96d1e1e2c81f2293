# Looks at the host that several operations need. They change nothing.
# shellcheck disable=SC3043 # Operations may use `local`.

# expect_reachable PATH. Behind a folder that is closed to this user, a path would pass for a missing one.
expect_reachable() {
  local above="${1%/*}"
  while [ -n "$above" ] && [ ! -e "$above" ]; do
    above=${above%/*}
  done
  if [ -d "$above/" ] && [ ! -x "$above/" ]; then
    refuse_after_tool "cannot look at $1" 'Permission denied'
  fi
}

# expect_accounts USER GROUP, either of which may be empty or a number.
expect_accounts() {
  [ -z "$1" ] || find / -prune -user "$1" >/dev/null 2>&1 || refuse "there is no user named $1"
  [ -z "$2" ] || find / -prune -group "$2" >/dev/null 2>&1 || refuse "there is no group named $2"
}

# is_login_home FOLDER
is_login_home() {
  local home
  home=$(cd -P "${login_home:-/}" 2>/dev/null && pwd) || home=$login_home
  [ "$1" = "$home" ] || [ "$(cd -P "$1" 2>/dev/null && pwd)" = "$home" ]
}
