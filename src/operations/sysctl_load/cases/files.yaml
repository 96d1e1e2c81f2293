systems: [busybox]
before: |
  printf '# ours\nnet.ipv4.ip_default_ttl = 1\nnet.ipv4.ip_dynaddr=0\nnet.ipv4.ip_default_ttl = 99\nnet.no_such=1\n' >/etc/a.conf
cases:
  - case: the last line of a name counts, and only what differs is named
    step: { file: /etc/a.conf, ignore_unknown: true }
    changes: [load net.ipv4.ip_default_ttl from /etc/a.conf]
    holds: grep -x 99 /proc/sys/net/ipv4/ip_default_ttl

  - case: a missing file
    step: /etc/b.conf
    error: /etc/b.conf does not exist
