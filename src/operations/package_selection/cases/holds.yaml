systems: [openrc]
cases:
  - case: a package is held
    step: { name: cron, selection: hold }
    changes: [mark cron as hold]
    holds: dpkg --get-selections cron | grep hold
    result: { previous: install }

  - case: one that is not held
    step: { name: sudo, selection: install }

  - case: one that dpkg does not know
    step: { name: nothing, selection: hold }
    error: dpkg does not know the package nothing
