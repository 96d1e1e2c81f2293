# The services, by the names that the operation `service` takes.

fact_services() {
  case $(find_init) in
    systemd) services_of_systemd ;;
    openrc) services_of_openrc ;;
  esac
}

truth() {
  if "$@"; then echo btrue; else echo bfalse; fi
}

# A unit that was never started is only among the files, and an instance of a template only among the units.
services_of_systemd() {
  files=$(systemctl list-unit-files --type=service --no-legend --full) &&
    units=$(systemctl list-units --type=service --all --no-legend --full --plain) || return
  # shellcheck disable=SC2046 # a unit's name has no space
  set -- $(printf '%s\n' "$files" "$units" | sed -n '/@\.service/d; s/^ *\([^ ]*\.service\) .*/\1/p' | sort -u)
  properties=$(systemctl show --property=LoadState,ActiveState,SubState,UnitFileState -- "$@") || return
  echo 'services table'
  # An empty line ends each unit's properties.
  printf '%s\n\n' "$properties" | while IFS='=' read -r property value; do
    case $property in
      LoadState) load_state=$value ;;
      ActiveState) active_state=$value ;;
      SubState) sub_state=$value ;;
      UnitFileState) file_state=$value ;;
      '')
        [ "$load_state" = not-found ] || systemd_row "$1" "$active_state:$sub_state" "$file_state"
        file_state=''
        shift
        ;;
    esac
  done
}

# systemd_row UNIT ACTIVE:SUB FILE_STATE
systemd_row() {
  case $2 in
    *:auto-restart*) running=bfalse ;;
    active:* | activating:* | reloading:* | refreshing:*) running=btrue ;;
    *) running=bfalse ;;
  esac
  # For a script in /etc/init.d, only is-enabled looks at the runlevels.
  at_boot=$3
  [ "$at_boot" != generated ] || at_boot=$(systemctl is-enabled -- "$1" 2>/dev/null </dev/null)
  case $at_boot in enabled) enabled=btrue ;; *) enabled=bfalse ;; esac
  row "${1%.service}" running "$running" enabled "$enabled"
}

services_of_openrc() {
  names=$(rc-service --list) || return
  echo 'services table'
  for name in $(printf '%s\n' "$names" | sort -u); do
    row "$name" running "$(truth is_running_in_openrc "$name")" enabled "$(truth is_in_a_runlevel "$name")"
  done
}

is_running_in_openrc() {
  [ -e "/run/openrc/started/$1" ] && rc-service "$1" status >/dev/null 2>&1
}

is_in_a_runlevel() (
  set +f
  for link in /etc/runlevels/*/"$1"; do
    [ ! -L "$link" ] || return 0
  done
  return 1
)
