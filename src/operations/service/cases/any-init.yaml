systems: [systemd, openrc]
before: |
  # Each service notes its starts and reloads in /run/NAME.log. One named broken cannot start.
  for name in fresh running stopping restarting reloading sleeping dormant broken; do
    if [ -d /run/systemd/system ]; then
      printf '%s\n' '[Service]' "ExecStartPre=sh -c 'echo start >>/run/$name.log; test $name != broken'" 'ExecStart=sleep 1d' \
        "ExecReload=sh -c 'echo reload >>/run/$name.log'" '[Install]' WantedBy=multi-user.target >/etc/systemd/system/$name.service
    else
      printf '%s\n' '#!/sbin/openrc-run' 'command=/bin/sleep command_args=1d command_background=yes' \
        "pidfile=/run/$name.pid extra_started_commands=reload" "start_pre() { echo start >>/run/$name.log; test $name != broken; }" \
        "reload() { echo reload >>/run/$name.log; }" >/etc/init.d/$name
      chmod +x /etc/init.d/$name
    fi
  done
  if [ -d /run/systemd/system ]; then
    systemctl enable --now running stopping restarting reloading
    printf '#!/bin/sh\nsystemctl is-active "$1"\n' >/usr/local/bin/runs
    printf '#!/bin/sh\nsystemctl is-enabled "$1"\n' >/usr/local/bin/boots
  else
    for name in running stopping restarting reloading; do rc-update add $name default && rc-service $name start; done >/dev/null 2>&1
    printf '#!/bin/sh\nrc-service "$1" status\n' >/usr/local/bin/runs
    printf '#!/bin/sh\nrc-update show | grep -w "$1"\n' >/usr/local/bin/boots
  fi
  chmod +x /usr/local/bin/*
cases:
  - case: a service is enabled and started
    step: { name: fresh, state: started, enabled: true }
    changes: [enable fresh, start fresh]
    holds: runs fresh && boots fresh
    result: { previous: stopped }

  - case: one that runs is left alone
    step: { name: running, state: started, enabled: true }
    holds: test "$(cat /run/running.log)" = start
    result: { previous: started }

  - case: a service is disabled and stopped
    step: { name: stopping, state: stopped, enabled: false }
    changes: [disable stopping, stop stopping]
    holds: "! runs stopping && ! boots stopping"

  - case: a restart
    step: { name: restarting, state: restarted }
    changes: [restart restarting]
    repeats: true
    holds: runs restarting && test "$(grep -c start /run/restarting.log)" -gt 1

  - case: a reload is no restart
    step: { name: reloading, state: reloaded }
    changes: [reload reloading]
    repeats: true
    holds: grep reload /run/reloading.log && test "$(grep -c start /run/reloading.log)" = 1

  - case: a reload starts what does not run
    step: { name: sleeping, state: reloaded }
    changes: [start sleeping]
    repeats: true
    holds: runs sleeping

  - case: unless it is to be left stopped
    step: { name: dormant, state: restarted, unless_stopped: true }
    holds: "! runs dormant"

  - case: a start that fails
    step: { name: broken, state: started }
    unforeseen: [start broken]
    error: cannot start broken

  - case: a missing service cannot be started
    step: { name: nothing, state: started }
    error: there is no service named nothing

  - case: a missing service is stopped already
    step: { name: nothing, state: stopped, enabled: false }
    result: { previous: absent }

  - case: a star stops nothing
    step: { name: "run*", state: stopped }
    error: '`name` cannot be "run*"'
