systems: [systemd, busybox]
before: |
  # add_group NAME GID [MEMBERS]
  add_group() {
    echo "$1:x:$2:${3-}" >>/etc/group
    [ ! -e /etc/gshadow ] || echo "$1:!::${3-}" >>/etc/gshadow
  }
  add_group kept 3001
  add_group moved 3002
  add_group old 3003 root,mover
  echo mover:x:3002:3002::/:/bin/sh >>/etc/passwd
  echo 'mover:*:19000::::::' >>/etc/shadow
cases:
  - case: a group is added with its number
    step: { name: shop, gid: 3100 }
    changes: [add the group shop]
    holds: grep -qx shop:x:3100:.* /etc/group

  - case: a system group gets a low number
    step: { name: low, system: true }
    changes: [add the group low]
    holds: test "$(awk -F':' '$1 == "low" { print $3 }' /etc/group)" -lt 1000

  - case: a group that is there is left alone
    step: kept

  - case: a new number reaches the users whose main group it is
    step: { name: moved, gid: 3200 }
    changes: [set the gid of moved to 3200]
    holds: test "$(id -g mover)" = 3200

  - case: a group is removed
    step: { name: old, state: absent }
    changes: [remove the group old]
    holds: "! grep ^old: /etc/group"

  - case: a number is not shared
    step: { name: twin, gid: 3001 }
    error: the number 3001 belongs to kept already

  - case: a main group stays
    step: { name: root, state: absent }
    error: root is the main group of root

  - case: a name is no line of the file
    step: { name: "a:x:0:\nb" }
    error: "`name` has several lines"

  - case: a number is checked when only the run knows it
    variables: { number: 12x }
    step: { name: odd, gid: "{number}" }
    error: '`gid` cannot be "12x"'
