systems: [openrc]
before: |
  echo '@daily old' | crontab -u admin -
  echo '@daily old' | crontab -u games -
cases:
  - case: a first crontab
    step: { text: "MAILTO=ops\n@daily date +%F\n" }
    changes: [set the crontab of root]
    holds: test "$(crontab -l | xargs)" = 'MAILTO=ops @daily date +%F'

  - case: one is emptied
    step: { user: admin, state: present }
    changes: [set the crontab of admin]
    holds: test -z "$(crontab -l -u admin 2>&1)"

  - case: one is removed
    step: { user: games, state: absent }
    changes: [remove the crontab of games]
    holds: "! crontab -l -u games"
