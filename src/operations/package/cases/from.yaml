systems: [systemd, openrc]
before: |
  carried=/var/local/carried
  build_package $carried tool 1.9 'part = 1.0-1'
  build_package $carried tool 1.10 'part = 1.0-1'
  build_package $carried part 1.0 interface
  build_package $carried part 2.0
  build_package $carried maker 1.0 '' interface
  build_package $carried lacking 1.0 'absent-part >= 2'
  build_package $carried unwanted 1.0
carry: [/var/local/carried]
cases:
  - case: the newest file comes with the version that it needs, and with what provides a virtual package
    step: { name: tool, from: carried }
    changes: ["install maker, part, tool"]
    holds: test "$(cat /opt/tool /opt/part | xargs)" = "1.10 1.0" && test ! -e /opt/unwanted

  - case: a missing dependency is named before anything is installed
    step: { name: [unwanted, lacking], from: carried }
    error: lacking needs absent-part >= 2, which is neither installed nor in

  - case: no repository is asked
    step: { name: spare, from: carried }
    error: has no file for spare
