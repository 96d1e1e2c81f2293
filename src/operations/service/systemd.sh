# What run.sh asks of systemd.

# systemd_property NAME. Older versions have no --value.
systemd_property() {
  systemctl show --property="$1" -- "$unit" | sed "s/^$1=//"
}

systemd_prepare() {
  local answer
  need_programs systemctl
  answer=$(systemctl show --property=Id -- "$name" 2>&1) || refuse_after_tool "cannot look at the service $name" "$answer"
  # An alias, such as sshd for ssh, cannot be enabled.
  unit=${answer#Id=}
  [ "$reload_units" = true ] || has_stale_unit || return 0
  need_root 'load the unit files'
  repeat_afterwards service name "$name" reload_units true
  change 'load the unit files' systemd_control daemon-reload
}

has_stale_unit() {
  [ "$(systemd_property NeedDaemonReload)" = yes ] || { [ "$(systemd_property LoadState)" = not-found ] && has_unit_file; }
}

# A script in /etc/init.d becomes a unit only when the unit files are loaded.
has_unit_file() {
  [ -x "/etc/init.d/${unit%.service}" ] || [ -n "$(systemctl list-unit-files --no-legend -- "$unit")" ]
}

systemd_state() {
  case $(systemd_property ActiveState):$(systemd_property SubState) in
    failed:* | *:auto-restart*) echo failed ;;
    active:* | activating:* | reloading:* | refreshing:*) echo started ;;
    *) if [ "$(systemd_property LoadState)" != not-found ] || has_unit_file; then echo stopped; else echo absent; fi ;;
  esac
}

# Prints true, false, or `fixed` for a unit that only others start.
systemd_enabled() {
  case $(systemctl is-enabled -- "$unit" 2>/dev/null) in
    enabled) echo true ;;
    static | generated | transient) echo fixed ;;
    *) echo false ;;
  esac
}

systemd_control() {
  systemctl --no-ask-password --quiet "$@"
}

systemd_enable() {
  systemd_control enable -- "$unit"
}

systemd_disable() {
  systemd_control disable -- "$unit"
}

# A unit that has been stopped is no longer counted as failed.
systemd_stop() {
  systemd_control stop -- "$unit" || return
  systemd_control reset-failed -- "$unit" 2>/dev/null || true
}

# systemd_run start|restart|reload
systemd_run() {
  local complaint began
  began=$(date +%s)
  # After a few failures in a row, systemd would refuse to try again.
  [ "$previous" != failed ] || systemd_control reset-failed -- "$unit" 2>/dev/null
  complaint=$(systemd_control "$1" -- "$unit" 2>&1) && [ "$(systemd_state)" != failed ] && return
  journalctl --quiet --no-pager --output=cat --lines=15 --since="@$began" --unit="$unit" 2>/dev/null
  complaint=${complaint%%"$newline"*}
  printf '%s\n' "${complaint:-it failed at once}"
  return 1
}
