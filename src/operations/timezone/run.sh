. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/init.sh
. ../../../templates/host/system/settings-file.sh

ZONES=/usr/share/zoneinfo

current_zone() {
  case $(readlink /etc/localtime) in
    */zoneinfo/*) readlink /etc/localtime | sed 's|.*/zoneinfo/*||' ;;
    *) exists /etc/localtime || echo UTC ;;
  esac
}

set_zone() {
  if has_system_bus; then
    timedatectl --no-ask-password set-timezone "$name"
    return
  fi
  ln -sfn "$ZONES/$name" /etc/localtime || return
  [ ! -f /etc/timezone ] || replace_lines /etc/timezone "$name"
}

expect_form name "$name" '[A-Za-z0-9_+-]+(/[A-Za-z0-9_+-]+)*' 'a zone such as Europe/Paris'
previous=$(current_zone)
result previous "$previous"
[ "$previous" != "$name" ] || exit 0
[ -f "$ZONES/$name" ] || refuse_missing "the host has no time zone named $name" 'the zones come with the package tzdata'
need_root "set the time zone to $name"
if has_system_bus && [ -n "$previous" ] && [ -f "$ZONES/$previous" ]; then
  # systemd remembers the zone, so putting the link back would not be enough.
  reversed_by timezone name "$previous"
else
  keep_old /etc/localtime
  keep_old /etc/timezone
fi
change "set the time zone to $name" set_zone
