systems: [systemd]
before: |
  build_package /var/local loose 1.0
cases:
  - case: a file on the host, which may start no service
    step: { specs: /var/local/loose_1.0-1_all.deb, start_services: false }
    changes: [install loose]
    holds: test -e /opt/loose && test ! -e /usr/sbin/policy-rc.d

  - case: a dot is no pattern
    step: sp.re
    error: Unable to locate package sp.re

  - case: dependents can be kept
    step: { name: cron-daemon-common, state: absent, keep_dependents: true }
    error: cron would have to go too

  - case: it takes root
    step: { name: spare, sudo: false }
    error: "cannot install spare: Permission denied"

  - case: but not to find that all is well
    step: { name: sudo, sudo: false }
