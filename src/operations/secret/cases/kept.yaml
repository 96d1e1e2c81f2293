- case: a secret that is there stays, and comes out masked
  before: echo short >key && chmod 600 key
  step: { path: key, length: 40 }
  captured: "***"

- case: one that others can read is closed to them
  before: printf hunter2hunter2 >key
  step: key
  changes: [set the mode of key to 0600]
  after: ['key 600 "hunter2hunter2"']

- case: it is given to its owner
  needs: root
  before: printf hunter3hunter3 >key && chmod 640 key
  step: { path: key, owner: "1:2", mode: "0640" }
  changes: [give key to 1:2]
  after: ['key 640 1:2 "hunter3hunter3"']

- case: a length that only the run knows
  variables: { few: 3 }
  step: { path: key, length: "{few}" }
  error: "`length` must be from 8 to 4096, not 3"

- case: a folder that is closed to the user
  needs: root
  step: { path: key, sudo: daemon }
  error: Permission denied
