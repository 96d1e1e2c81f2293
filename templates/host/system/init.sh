# Prints what runs this host's services: systemd, openrc, or nothing. An installed one may not be the one that booted.
find_init() {
  if [ -d /run/systemd/system ]; then
    echo systemd
  elif [ -e /run/openrc/softlevel ]; then
    echo openrc
  fi
}

# timedatectl and hostnamectl need it, and a small system may run systemd without it.
has_system_bus() {
  [ -d /run/systemd/system ] && [ -S /run/dbus/system_bus_socket ]
}
