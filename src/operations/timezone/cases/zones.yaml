systems: [busybox]
before: |
  mkdir -p /usr/share/zoneinfo/Europe
  touch /usr/share/zoneinfo/Europe/Paris /usr/share/zoneinfo/UTC
  ln -sf /usr/share/zoneinfo/UTC /etc/localtime
  echo UTC >/etc/timezone
cases:
  - case: the link and the name
    step: Europe/Paris
    changes: [set the time zone to Europe/Paris]
    holds: test "$(readlink /etc/localtime) $(cat /etc/timezone)" = '/usr/share/zoneinfo/Europe/Paris Europe/Paris'
    result: { previous: UTC }

  - case: a zone that the host lacks
    step: Europe/Atlantis
    error: the host has no time zone named Europe/Atlantis
