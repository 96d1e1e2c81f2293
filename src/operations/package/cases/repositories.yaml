systems: [systemd, openrc]
before: |
  offer app 1.0 lib
  offer lib 1.0
  offer spare 1.0
  offer a-name-so-long-that-dnf-gives-it-a-line-of-its-own-in-the-table 1.0
  offer real 1.0 '' virtual
  offer needy 1.0 nowhere
  for version in 1.0 2.0; do offer new-conf $version && offer pinned $version; done
  offer ground 1.0
  offer user 1.0 ground
  publish
  install_offered real 1.0 && install_offered new-conf 1.0 && install_offered pinned 2.0
  install_offered ground 1.0 && install_offered user 1.0
  echo mine >/var/local/new-conf
cases:
  - case: a list is one transaction, which names what comes with it
    step: [app, real, a-name-so-long-that-dnf-gives-it-a-line-of-its-own-in-the-table]
    changes: ["install a-name-so-long-that-dnf-gives-it-a-line-of-its-own-in-the-table, app, lib"]
    holds: test -e /opt/app && test -e /opt/lib

  - case: what an installed package provides is there
    step: virtual

  - case: an upgrade keeps a changed config file, and asks nothing
    step: { name: new-conf, state: latest }
    changes: [replace new-conf 1.0-1 with 2.0-1]
    holds: test "$(cat /opt/new-conf /var/local/new-conf | xargs)" = "2.0 mine"

  - case: a version may be a downgrade
    step: { name: pinned, version: 1.0-1 }
    changes: [replace pinned 2.0-1 with 1.0-1]
    holds: grep -x 1.0 /opt/pinned

  - case: a removal names what has to go too
    step: { name: [ground, never-there], state: absent }
    changes: ["remove ground, user"]
    holds: test ! -e /opt/ground && test ! -e /opt/user

  - case: what is not installed can be passed over
    step: { name: spare, state: latest, only_installed: true }

  - case: one unknown name installs nothing
    step: [spare, no-such-package]
    error: no-such-package

  - case: a missing dependency is named
    step: needy
    error: nowhere

  - case: an empty list removes nothing
    variables: { none: [] }
    step: { name: "{none}", state: absent }

  - case: a star is no glob
    step: { name: "re*", state: absent }
    error: '`name` cannot be "re*"'

  - case: a minus removes nothing
    step: real-
    error: '`name` cannot be "real-"'
