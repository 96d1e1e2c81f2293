# It runs twice: to start the reboot, and once the controller has seen a new boot id.
#
# In: $__scc_own_boot, the controller's boot id; and the second time $__scc_seconds_left.
. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/init.sh

BOOT_ID=/proc/sys/kernel/random/boot_id

# The pause lets this script's answers reach the controller.
start_reboot() {
  if [ "$(find_init)" = systemd ]; then
    systemd-run --quiet --on-active=1 --timer-property=AccuracySec=100ms "$(command -v systemctl)" \
      ${message:+"--message=$message"} reboot
  else
    setsid sh -c 'sleep 1; reboot' </dev/null >/dev/null 2>&1 &
  fi
}

begin_reboot() {
  local boot
  { read -r boot <"$BOOT_ID"; } 2>/dev/null || refuse "the host has no $BOOT_ID, so a reboot could not be seen"
  [ "$boot" != "$__scc_own_boot" ] ||
    refuse 'the host is the machine that this run is on, or a container on it' 'a run cannot wait for its own machine'
  if [ "$(find_init)" = systemd ]; then need_programs systemd-run systemctl; else need_programs setsid reboot; fi
  need_root reboot
  needs_no_reversal
  change reboot start_reboot
  has_changed || return 0
  tell data "$boot ${timeout:-600}"
  tell ask reboot
}

# sshd answers long before the other services are up.
await_services() {
  local deadline=$(($(date +%s) + __scc_seconds_left))
  [ "$(find_init)" = systemd ] || return 0
  while is_one_of "$(systemctl is-system-running 2>/dev/null)" initializing starting; do
    [ "$(date +%s)" -le "$deadline" ] || refuse "the host is back, but has not finished booting after ${timeout:-600}s"
    sleep 1
  done
}

if [ -z "${__scc_seconds_left-}" ]; then
  begin_reboot
else
  await_services
fi
