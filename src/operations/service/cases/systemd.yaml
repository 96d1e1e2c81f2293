systems: [systemd]
before: |
  printf '[Service]\nExecStart=sleep 1d\n' >/lib/systemd/system/unwanted.service
  systemctl start unwanted
cases:
  - case: an alias stands for its unit
    step: { name: sshd, state: started, enabled: true }

  - case: a unit that only others start cannot be disabled
    step: { name: systemd-journald, enabled: false }
    error: cannot be disabled

  - case: it takes root
    step: { name: cron, state: stopped, sudo: false }
    error: "cannot stop cron: Permission denied"

  - case: a unit is masked and stopped
    step: { name: unwanted, masked: true, state: stopped }
    changes: [mask unwanted, stop unwanted]
    holds: test "$(readlink /etc/systemd/system/unwanted.service)" = /dev/null
