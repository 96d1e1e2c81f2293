systems: [systemd]
before: |
  dpkg --extract /var/local/debs/apache2_* /var/local/unpacked
  cp -a /var/local/unpacked/etc/apache2 /etc
  cp -a /var/local/unpacked/usr/sbin/* /usr/sbin
  a2enmod --quiet status alias autoindex
cases:
  - case: one is enabled, with one that it needs
    step: proxy_http
    changes: [enable Apache's module proxy_http]
    holds: test -L /etc/apache2/mods-enabled/proxy.load

  - case: one is disabled
    step: { name: status, state: absent }
    changes: [disable Apache's module status]
    holds: test ! -L /etc/apache2/mods-enabled/status.load

  - case: an essential one is disabled by force
    step: { name: autoindex, state: absent, force: true }
    changes: [disable Apache's module autoindex]

  - case: one that is enabled
    step: alias

  - case: one that Apache lacks
    step: nothing
    error: Apache has no module named nothing
