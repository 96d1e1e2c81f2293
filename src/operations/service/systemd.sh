# What run.sh asks of systemd.

systemd_ask() {
  systemctl ${scope:+"--$scope"} "$@"
}

# systemd_property NAME. Older versions have no --value.
systemd_property() {
  systemd_ask show --property="$1" -- "$unit" | sed "s/^$1=//"
}

systemd_prepare() {
  local answer
  need_programs systemctl
  if [ "$scope" = global ]; then
    [ -z "$state$reload_units$restart_systemd" ] || refuse "with \`scope\` global, a unit can only be enabled or masked"
    unit=$name
    return
  fi
  # After `sudo`, nothing else leads to the user's own systemd.
  [ "$scope" != user ] || export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-/run/user/$(id -u)}"
  answer=$(systemd_ask show --property=Id -- "$name" 2>&1) || refuse_after_tool "cannot look at the service $name" "$answer"
  # An alias, such as sshd for ssh, cannot be enabled.
  unit=${answer#Id=}
  if [ "$reload_units" = true ] || { [ "$reload_stale" != false ] && has_stale_unit; }; then
    need_rights 'load the unit files'
    repeat_afterwards service name "$name" ${scope:+scope "$scope"} reload_units true
    change 'load the unit files' systemd_control daemon-reload
  fi
  [ "$restart_systemd" = true ] || return 0
  need_rights 'restart systemd'
  needs_no_reversal
  change 'restart systemd' systemd_control daemon-reexec
}

has_stale_unit() {
  [ "$(systemd_property NeedDaemonReload)" = yes ] || { [ "$(systemd_property LoadState)" = not-found ] && has_unit_file; }
}

# A script in /etc/init.d becomes a unit only when the unit files are loaded.
has_unit_file() {
  [ -x "/etc/init.d/${unit%.service}" ] || [ -n "$(systemd_ask list-unit-files --no-legend -- "$unit")" ]
}

systemd_state() {
  if [ "$scope" = global ]; then
    if [ -n "$(systemd_ask is-enabled -- "$unit" 2>/dev/null)" ]; then echo stopped; else echo absent; fi
    return
  fi
  case $(systemd_property ActiveState):$(systemd_property SubState) in
    failed:* | *:auto-restart*) echo failed ;;
    active:* | activating:* | reloading:* | refreshing:*) echo started ;;
    *) if [ "$(systemd_property LoadState)" != not-found ] || has_unit_file; then echo stopped; else echo absent; fi ;;
  esac
}

# Prints true, false, or `fixed` for a unit that only others start.
systemd_enabled() {
  case $(systemd_ask is-enabled -- "$unit" 2>/dev/null) in
    enabled) echo true ;;
    # The mask hides the unit, and not the links to a script of the same name.
    masked) if [ "$masked" = true ] && has_script_link; then echo true; else echo false; fi ;;
    static | generated | transient) echo fixed ;;
    *) echo false ;;
  esac
}

has_script_link() {
  set -- /etc/rc?.d/S??"${unit%.service}"
  [ -L "$1" ]
}

systemd_control() {
  [ "$wait" != none ] || set -- --no-block "$@"
  systemd_ask --no-ask-password --quiet "$@"
}

settle_masked() {
  local was_masked=false verb=mask
  [ "$(systemd_ask is-enabled -- "$unit" 2>/dev/null)" != masked ] || was_masked=true verb=unmask
  [ "$masked" != "$was_masked" ] || return 0
  need_rights "$verb $name"
  reversed_by service name "$name" ${scope:+scope "$scope"} masked "$was_masked"
  change "$verb $name" systemd_link "$verb"
}

# systemd_link enable|mask|unmask
systemd_link() {
  [ "$force" != true ] || set -- --force "$1"
  systemd_control "$@" -- "$unit"
}

systemd_enable() {
  systemd_link enable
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
  if complaint=$(systemd_control "$1" -- "$unit" 2>&1); then
    [ "${wait:-alive}" = alive ] && [ "$(systemd_state)" = failed ] || return 0
  fi
  journalctl --quiet --no-pager --output=cat --lines=15 --since="@$began" --unit="$unit" 2>/dev/null
  complaint=${complaint%%"$newline"*}
  printf '%s\n' "${complaint:-it failed at once}"
  return 1
}
