systems: [systemd]
cases:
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
