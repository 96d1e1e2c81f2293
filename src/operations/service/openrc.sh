# What run.sh asks of OpenRC.

openrc_prepare() {
  need_programs rc-service rc-update
  [ -z "$masked$restart_systemd${scope#system}" ] ||
    refuse "\`masked\`, \`scope\` and \`restart_systemd\` are for systemd, and the host runs OpenRC"
  [ -z "$runlevel" ] || expect_form runlevel "$runlevel" '[A-Za-z0-9_][A-Za-z0-9_.-]*' 'a runlevel such as boot'
}

openrc_state() {
  local status=0
  rc-service --exists "$name" || status=absent
  [ "$status" = absent ] || rc-service "$name" status >/dev/null 2>&1 || status=$?
  case $status in
    absent) echo absent ;;
    # Started, starting, or waiting for what it needs.
    0 | 8 | 16) echo started ;;
    32) echo failed ;;
    *) if [ -L "/run/openrc/failed/$name" ]; then echo failed; else echo stopped; fi ;;
  esac
}

# Prints the link in each runlevel that has the service.
runlevel_links() {
  local link
  for link in /etc/runlevels/*/"$name"; do
    [ ! -L "$link" ] || printf '%s\n' "$link"
  done
}

openrc_enabled() {
  if [ -n "$(runlevel_links)" ]; then echo true; else echo false; fi
}

openrc_enable() {
  rc-update add "$name" "${runlevel:-default}"
}

# With --all, rc-update fails for each runlevel that lacks the service.
openrc_disable() {
  each_item "$(runlevel_links)" leave_runlevel
}

leave_runlevel() {
  local folder="${1%/*}"
  rc-update delete "$name" "${folder##*/}"
}

openrc_stop() {
  may_start_daemons rc-service "$name" stop && rm -f "/run/openrc/failed/$name"
}

# openrc_run start|restart|reload
openrc_run() {
  # A service that has crashed still counts as started, and would not be started again.
  [ "$previous" != failed ] || rc-service "$name" zap >/dev/null
  may_start_daemons rc-service "$name" "$1" && return
  # OpenRC marks only what fails at boot. Without the mark, a rollback would take this for a service that was stopped.
  [ "$(openrc_state)" != stopped ] || ln -sf "$(rc-service --resolve "$name")" "/run/openrc/failed/$name"
  return 1
}
