# Only these parameters are the machine's own, through its network namespace.
systems: [systemd, busybox]
before: |
  printf '# theirs\nnet/core/somaxconn=100\n' >/etc/sysctl.conf
  printf 'net.ipv4.ip_nonlocal_bind = 1\nnet.ipv4.ip_dynaddr=0' >/etc/old.conf
cases:
  - case: the live value and the lasting one
    step: { name: net.ipv4.ip_default_ttl, value: 99 }
    changes: [set net.ipv4.ip_default_ttl to 99, keep net.ipv4.ip_default_ttl = 99 in /etc/sysctl.d/zz-scc.conf]
    holds: grep -x 99 /proc/sys/net/ipv4/ip_default_ttl && grep -x 'net.ipv4.ip_default_ttl = 99' /etc/sysctl.d/zz-scc.conf

  - case: a value of two words, which the kernel prints with a tab
    step: { name: net.ipv4.ip_local_port_range, value: "20000   50000", persist: false }
    changes: [set net.ipv4.ip_local_port_range to 20000 50000]
    holds: "! grep -r port_range /etc/sysctl.d/zz-scc.conf"

  - case: a value that was empty
    step: { name: net/ipv4/ip_local_reserved_ports, value: 30000, persist: false }
    changes: [set net/ipv4/ip_local_reserved_ports to 30000]

  - case: a line that would win at boot is changed too
    step: { name: net.core.somaxconn, value: 777 }
    changes:
      - set net.core.somaxconn to 777
      - keep net.core.somaxconn = 777 in /etc/sysctl.d/zz-scc.conf
      - keep net.core.somaxconn = 777 in /etc/sysctl.conf
    holds: printf '# theirs\nnet.core.somaxconn = 777\n' | cmp - /etc/sysctl.conf

  - case: a line that is right keeps its spelling
    step: { name: net.ipv4.ip_dynaddr, value: 0, file: /etc/old.conf }

  - case: a lasting value is removed
    step: { name: net.ipv4.ip_nonlocal_bind, state: absent, file: /etc/old.conf }
    changes: [remove net.ipv4.ip_nonlocal_bind from /etc/old.conf]
    holds: test "$(cat /etc/old.conf)" = net.ipv4.ip_dynaddr=0

  - case: what the kernel refuses reaches no file
    step: { name: net.ipv4.ip_no_pmtu_disc, value: many }
    unforeseen:
      [set net.ipv4.ip_no_pmtu_disc to many, keep net.ipv4.ip_no_pmtu_disc = many in /etc/sysctl.d/zz-scc.conf]
    error: Invalid argument
    holds: "! grep many /etc/sysctl.d/zz-scc.conf"

  - case: a parameter that does not exist
    step: { name: net.ipv4.no_such, value: 1 }
    error: the kernel has no parameter net.ipv4.no_such

  - case: a name does not lead out of its folder
    step: { name: net/../../../etc/passwd, value: 1 }
    error: "`name` cannot be"
