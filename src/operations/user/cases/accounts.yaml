systems: [systemd, busybox]
before: |
  number=3000
  for name in kept altered joiner leaver old keyed only linked locked aging mover homeless; do
    number=$((number + 1))
    echo "$name:x:$number:$number::/home/$name:/bin/sh" >>/etc/passwd
    echo "$name:x:$number:" >>/etc/group
    echo "$name:*:$(($(date +%s) / 86400))::::::" >>/etc/shadow
    [ ! -e /etc/gshadow ] || echo "$name:!::" >>/etc/gshadow
    mkdir -p /home/$name/.ssh
    chown -R $number:$number /home/$name
  done
  printf 'crew:x:3100:leaver,old,kept\nmine:x:3101:\n' >>/etc/group
  [ ! -e /etc/gshadow ] || printf 'crew:!::leaver,old,kept\nmine:!::\n' >>/etc/gshadow
  for name in keyed only; do
    printf '# theirs\nssh-rsa AAAAone one\nssh-ed25519 AAAAtwo two' >/home/$name/.ssh/authorized_keys
  done
  ln -s /etc/shadow /home/linked/.ssh/authorized_keys
cases:
  - case: an account comes with its group and home
    step: ann
    changes: [add the user ann]
    holds: test "$(id -gn ann) $(stat -c %U:%G /home/ann)" = "ann ann:ann" && test "$(id -u ann)" -ge 1000

  - case: a system account has a low number and no home
    step: { name: shop, system: true, groups: [adm, users] }
    changes: [add the user shop, add shop to the group adm, add shop to the group users]
    holds: test "$(id -Gn shop)" = "shop adm users" && test "$(id -u shop)" -lt 1000 && test ! -e /home/shop

  - case: every field at once
    step:
      name: bob
      uid: 3500
      group: users
      shell: /bin/false
      home: /srv/homes/bob b
      comment: "Bob $(touch /srv/ran) \\n"
      password_hash: $6$salt$hash/of.it
      keys: ssh-ed25519 AAAAbob bob
    changes: [add the user bob, set the password of bob, set the keys of bob]
    holds: |
      grep -qxF 'bob:x:3500:100:Bob $(touch /srv/ran) \n:/srv/homes/bob b:/bin/false' /etc/passwd
      grep -qF 'bob:$6$salt$hash/of.it:' /etc/shadow
      cd '/srv/homes/bob b/.ssh'
      test "$(stat -c %a:%u . authorized_keys | xargs) $(cat authorized_keys)" = '700:3500 600:3500 ssh-ed25519 AAAAbob bob'

  - case: a lock, and limits
    step: { name: aging, locked: true, expires: "2030-03-01", password_max_days: 30 }
    changes:
      - lock the password of aging
      - set the greatest age of the password of aging to 30
      - set the expiry of aging to 2030-03-01
    holds: grep -x 'aging:!\*:[0-9]*::30:::21974:' /etc/shadow

  - case: a home is moved
    step: { name: mover, home: /srv/moved, move_home: true }
    changes: [move the home of mover to /srv/moved]
    holds: test -d /srv/moved/.ssh && test ! -e /home/mover

  - case: a home goes with its account
    step: { name: homeless, state: absent, remove_home: true }
    changes: [remove the user homeless]
    holds: test ! -e /home/homeless

  - case: a home may end in a slash
    step: { name: slashed, home: /srv/slashed/ }
    changes: [add the user slashed]
    holds: test "$(stat -c %U /srv/slashed)" = slashed

  - case: a group of the account's name that is there already becomes its own
    step: { name: mine, create_home: false }
    changes: [add the user mine]
    holds: test "$(id -g mine)" = 3101 && test ! -e /home/mine

  - case: what is right is left alone
    step:
      {
        name: kept,
        uid: 3001,
        group: kept,
        groups: crew,
        shell: /bin/sh,
        home: /home/kept,
        password_hash: "*",
        keys: [],
      }

  - case: an account is altered, and its files follow its number
    step: { name: altered, uid: 3600, group: "100", comment: New, shell: /bin/false }
    changes:
      - set the uid of altered to 3600
      - set the gid of altered to 100
      - set the comment of altered to New
      - set the shell of altered to /bin/false
    holds: grep -qx altered:x:3600:100:New:/home/altered:/bin/false /etc/passwd && test "$(stat -c %u /home/altered/.ssh)" = 3600

  - case: a new home is made, and the old one stays
    step: { name: joiner, home: /srv/joiner, groups: [mine] }
    changes: [set the home of joiner to /srv/joiner, make the home /srv/joiner, add joiner to the group mine]
    holds: test "$(stat -c %U /srv/joiner)" = joiner && test -d /home/joiner

  - case: an account leaves one group
    step: { name: leaver, remove_groups: [crew, adm, no-such-group] }
    changes: [take leaver out of the group crew]
    holds: test "$(id -Gn leaver)" = leaver && test "$(id -Gn kept)" = "kept crew"

  - case: a password is set
    step: { name: locked, password_hash: "$y$j9T$new\n" }
    changes: [set the password of locked]
    holds: grep -qF 'locked:$y$j9T$new:' /etc/shadow

  - case: a key is added, and one that is there gets its new options
    step: { name: keyed, keys: ["restrict ssh-rsa AAAAone renamed\n", ssh-ed25519 AAAAthree] }
    changes: [set the keys of keyed]
    holds: |
      printf '# theirs\nrestrict ssh-rsa AAAAone renamed\nssh-ed25519 AAAAtwo two\nssh-ed25519 AAAAthree\n' |
        cmp - /home/keyed/.ssh/authorized_keys

  - case: exclusive keys
    step: { name: only, keys: [ssh-ed25519 AAAAtwo two], exclusive_keys: true }
    changes: ["set the keys of only, removing 1"]
    holds: printf '# theirs\nssh-ed25519 AAAAtwo two\n' | cmp - /home/only/.ssh/authorized_keys

  - case: an account goes, and its home stays
    step: { name: old, state: absent }
    changes: [remove the user old]
    holds: "! grep -w old /etc/passwd /etc/group /etc/shadow && test -d /home/old"

  - case: no keys remove nothing
    variables: { none: [] }
    step: { name: kept, keys: "{none}", exclusive_keys: true }
    error: would remove every key of kept

  - case: an empty item is refused
    variables: { none: "" }
    step: { name: kept, groups: [adm, "{none}"] }
    error: "`groups` has an empty item"

  - case: one item never becomes two
    variables: { two: "adm\nroot" }
    step: { name: kept, groups: "{two}" }
    error: an item of `groups` has several lines

  - case: a link that the user has planted is not written through
    step: { name: linked, keys: ssh-rsa AAAAone }
    error: is or is behind a link

  - case: the path of a key is no key
    step: { name: kept, keys: ~/.ssh/id_ed25519.pub }
    error: is not a public key

  - case: a password is no hash
    step: { name: kept, password_hash: hunter2hunter2 }
    error: "`password_hash` is not the hash of a password"

  - case: nothing is added for a group that does not exist
    step: { name: nobody-yet, groups: [no-such-group] }
    error: there is no group named no-such-group

  - case: a name is no option
    step: { name: --help }
    error: '`name` cannot be "--help"'

  - case: root stays
    step: { name: root, state: absent }
    error: is never removed
