systems: [systemd]
before: touch /run/earlier-boot
cases:
  - case: the host comes back
    step: { timeout: 2m }
    changes: [reboot]
    repeats: true
    holds: test ! -e /run/earlier-boot && systemctl is-active cron

  - case: it takes root
    step: { sudo: false }
    error: "cannot reboot: Permission denied"
