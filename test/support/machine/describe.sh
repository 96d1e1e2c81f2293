#!/bin/sh
# Runs inside a machine, and prints all that a deployment may change there, for comparing it with itself.
export LC_ALL=C

# Its first query makes rpm's database, which would then look like a change.
[ ! -d /etc/dnf ] || rpm --query --all >/dev/null

# Some of these are missing, which under `sh -e` must not end the listing.
list_paths() {
  find /etc /home /mnt /opt /root /srv /usr/local /var/spool/cron /var/www "$@" 2>/dev/null || true
}

{
  list_paths -exec stat -c '%N %F %a %u:%g' {} +
  # rpm's database never has the same bytes twice. Its packages are listed below.
  list_paths -type f ! -regex '/etc/\(passwd\|group\|gshadow\|shadow\|sub[ug]id\)' ! -name 'rpmdb.sqlite*' -exec md5sum {} + | sed 's/^\([^ ]*\)  \(.*\)/\2 holds \1/'
} | grep -vE "/((passwd|group|g?shadow|sub[ug]id)-|\.pwd\.lock|ld\.so\.cache|\.sudo_as_admin_successful)'? " | sort

# The order of accounts, and of a group's members, means nothing.
{
  grep -s . /etc/passwd /etc/shadow /etc/subuid /etc/subgid
  grep -s . /etc/group /etc/gshadow | awk -F '[:,]' '{ print $1, $2, $3, $4; for (at = 5; at <= NF; at++) print $1, $2, $at }'
} | sort

if command -v apt-get >/dev/null; then
  dpkg-query --show --showformat 'package ${Package} ${Version} ${db:Status-Status}\n' | grep -vE ' (config-files|not-installed)$'
elif command -v rpm >/dev/null && [ -d /etc/dnf ]; then
  rpm --query --all --queryformat 'package %{NAME} %{EVR}\n' | sort
fi

if [ -d /run/systemd/system ]; then
  systemctl list-units --type=service --state=active --no-legend --plain | awk '$1 !~ /@/ { print "service", $1 }'
elif [ -d /run/openrc/started ]; then
  find /run/openrc/started -type l | sort
fi

awk '$2 ~ "^/mnt" { print "mount", $1, $2, $3, $4 }' /proc/mounts | sort
grep -r . /proc/sys/net/ipv4/ip_* /proc/sys/net/ipv4/conf/lo /proc/sys/net/core/somaxconn 2>/dev/null
exit 0
