systems: [systemd]
before: |
  printf '%s\n' 'MAILTO=""' '# scc: changed' '@daily old' '1 1 * * * theirs' | crontab -u admin -
  printf '%s\n' '# scc: gone' '@daily old' | crontab -u daemon -
  printf '%s\n' '# scc: kept' '5 4 * * mon-fri true' | crontab -u bin -
  printf '%s\n' '# scc: hollow' '# theirs' '@hourly theirs' | crontab -u sys -
cases:
  - case: a first job, whose percent signs are text
    step: { name: stamp, schedule: "*/5 * * * *", command: "date +%F-\\%T >>'/var/log/a b'" }
    changes: [set the cron job stamp of root]
    holds: |
      test "$(crontab -l)" = "# scc: stamp
      */5 * * * * date +\%F-\%T >>'/var/log/a b'"

  - case: values stay text wherever they stand
    variables: { odd: 'a''b" $(x); `y`', plain: /srv/shop, several: [a, b c] }
    step:
      {
        name: odd,
        user: games,
        schedule: "@daily",
        command: 'printf ''<%s>'' {plain} {odd} "{odd}" ''{odd}'' {several}',
      }
    changes: [set the cron job odd of games]
    holds: |
      odd="a'b\" \$(x); \`y\`"
      test "$(crontab -u games -l | sed -n 's/\\%/%/; s/^@daily //p' | sh)" = "</srv/shop><$odd><$odd><$odd><a><b c>"
      crontab -u games -l | grep -F " /srv/shop "

  - case: a job is changed where it stands
    step: { name: changed, user: admin, schedule: "@reboot", command: new }
    changes: [set the cron job changed of admin]
    holds: |
      test "$(crontab -u admin -l | tr '\n' '|')" = 'MAILTO=""|# scc: changed|@reboot new|1 1 * * * theirs|'

  - case: the last job takes the crontab with it
    step: { name: gone, user: daemon, state: absent }
    changes: [remove the cron job gone of daemon]
    holds: "! crontab -u daemon -l"

  - case: a marker that has lost its job takes no other line
    step: { name: hollow, user: sys, state: absent }
    changes: [remove the cron job hollow of sys]
    holds: test "$(crontab -u sys -l | tr '\n' '|')" = '# theirs|@hourly theirs|'

  - case: a job that is right is left alone
    step: { name: kept, user: bin, schedule: 5 4 * * mon-fri, command: "true" }

  - case: a name is no pattern
    step: { name: "k.*", user: bin, state: absent }

  - case: a schedule that cron refuses leaves the old crontab
    step: { name: kept, user: bin, schedule: never * * * *, command: "true" }
    unforeseen: [set the cron job kept of bin]
    error: bad minute

  - case: a time that never comes is refused by a check too
    step: { name: late, schedule: "*/90 1,25 * * *", command: "true" }
    error: there is no hour 25

  - case: a schedule has five fields
    step: { name: short, schedule: "* * * *", command: "true" }
    error: '`schedule` cannot be "* * * *"'

  - case: a command brings no second job
    step: { name: two, schedule: "@daily", command: "a\n@reboot b" }
    error: "`command` has several lines"

  - case: a user who does not exist
    step: { name: x, user: no-such-user, schedule: "@daily", command: "true" }
    error: there is no user named no-such-user

  - case: another's crontab takes root
    step: { name: kept, user: bin, state: absent, sudo: false }
    error: Permission denied
