- case: a new directory gets its owner, and its parents do not
  needs: root
  step: { path: srv/shop, state: directory, owner: "daemon:daemon" }
  changes: [make the directory srv/shop]
  after: [srv/ 755, "srv/shop/ 755 1:1"]

- case: a new owner does not cost a file its setuid bit
  needs: root
  before: echo a >tool && chmod 4755 tool
  step: { path: tool, owner: daemon, mode: "4755" }
  changes: [give tool to daemon]
  after: ['tool 4755 1:0 "a\n"']

- case: a group may be a number with no name, and recursive changes links but not what they point to
  needs: root
  before: mkdir shop && echo a >outside && ln -s ../outside shop/link
  step: { path: shop, state: directory, owner: ":54321", mode: "0770", recursive: true }
  changes: ["give shop to :54321", set the mode of shop to 0770]
  after: ['outside 644 "a\n"', "shop/ 770 0:54321", "shop/link 0:54321 -> ../outside"]

- case: a link's owner is its own
  needs: root
  before: echo a >real && ln -s real link
  step: { path: link, state: link, target: real, owner: daemon }
  changes: [give link to daemon]
  after: ["link 1:0 -> real", 'real 644 "a\n"']

- case: nothing is made for a user who does not exist
  step: { path: shop, state: directory, owner: no-such-user }
  error: there is no user named no-such-user

- case: numbers name the same owner as names do
  needs: root
  before: mkdir shop && chown daemon:daemon shop
  step: { path: shop, owner: "1:1" }
