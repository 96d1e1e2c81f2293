- case: a first release from a folder, with what it shares
  local: mkdir -p one/etc one/log && echo 1 >one/v && echo seed >one/etc/site.conf && echo x >one/skip.tmp
  step: { source: one, root: shop, name: v1, shared: [log, etc/site.conf, .env], exclude: "*.tmp" }
  changes: [make shop/shared/log, make shop/shared/etc/site.conf, fill shop/releases/v1, switch shop/current to v1]
  result: { name: v1, path: shop/releases/v1, previous: "" }
  after:
    - shop/ 755
    - shop/.releases 644 "scc releases 1\nrelease 223e16639746 v1\n"
    - shop/current -> releases/v1
    - shop/releases/ 755
    - shop/releases/v1/ 755
    - shop/releases/v1/.env -> ../../shared/.env
    - shop/releases/v1/etc/ 755
    - shop/releases/v1/etc/site.conf -> ../../../shared/etc/site.conf
    - shop/releases/v1/log -> ../../shared/log
    - shop/releases/v1/v 644 "1\n"
    - shop/shared/ 755
    - shop/shared/etc/ 755
    - shop/shared/etc/site.conf 644 "seed\n"
    - shop/shared/log/ 755

- case: pruning spares the release that was current, though it is the oldest
  local: mkdir two && echo 2 >two/v
  before: >-
    mkdir -p shop/releases/a shop/releases/b shop/releases/c && ln -s "$PWD/shop/releases/a/" shop/current &&
    touch -d '3 days ago' shop/releases/a && touch -d '2 days ago' shop/releases/b
  step: { source: two, root: shop, name: d, keep: 3 }
  changes: [fill shop/releases/d, switch shop/current to d, remove shop/releases/b]
  result: { previous: shop/releases/a }
  after:
    - shop/ 755
    - shop/.releases 644 "scc releases 1\nrelease 3603e580f140 d\nprevious a\n"
    - shop/current -> releases/d
    - shop/releases/ 755
    - shop/releases/a/ 755
    - shop/releases/c/ 755
    - shop/releases/d/ 755
    - shop/releases/d/v 644 "2\n"

- case: a folder on the host is named by its content, and is not made current
  needs: root
  before: mkdir -m 700 built && echo 2 >built/v
  step: { source: built, remote: true, root: shop, activate: false, owner: "1:1" }
  changes: [fill shop/releases/3603e580f140]
  after:
    - built/ 700
    - built/v 644 "2\n"
    - shop/ 755 1:1
    - shop/.releases 644 "scc releases 1\nrelease 3603e580f140 3603e580f140\n"
    - shop/releases/ 755 1:1
    - shop/releases/3603e580f140/ 755 1:1
    - shop/releases/3603e580f140/v 644 1:1 "2\n"

- case: the same files, packed again, are the same release
  local: mkdir -p three/app/log && echo 3 >three/app/v && tar -C three -czf three.tgz app
  before: >-
    mkdir -p shop/releases/v3 shop/shared/log && echo 3 >shop/releases/v3/v && ln -s releases/v3 shop/current &&
    ln -s ../../shared/log shop/releases/v3/log
  step: { source: three.tgz, strip: 1, root: shop, name: v3, shared: log/ }

- case: a name that holds other content
  local: mkdir four && echo new >four/v
  before: mkdir -p shop/releases/v4 && echo old >shop/releases/v4/v
  step: { source: four, root: shop, name: v4 }
  error: shop/releases/v4 is there already, with other content

- case: what a rollback left of a release is set aside
  local: mkdir left && echo 6 >left/v
  before: mkdir -p shop/releases/v6 && echo cache >shop/releases/v6/v.pyc
  step: { source: left, root: shop, name: v6 }
  changes: [move what is left in shop/releases/v6 to .v6.1, fill shop/releases/v6, switch shop/current to v6]
  after:
    - shop/ 755
    - shop/.releases 644 "scc releases 1\nrelease 599082dbb066 v6\n"
    - shop/current -> releases/v6
    - shop/releases/ 755
    - shop/releases/.v6.1/ 755
    - shop/releases/.v6.1/v.pyc 644 "cache\n"
    - shop/releases/v6/ 755
    - shop/releases/v6/v 644 "6\n"

- case: an empty source never becomes current
  local: mkdir five
  step: { source: five, root: shop }
  error: five holds no files

- case: a folder in the place of the link
  before: mkdir -p shop/current
  step: { source: one, root: shop }
  error: shop/current is not a link

- case: a name that would lead elsewhere
  step: { source: one, root: shop, name: ../shared }
  error: '"../shared" cannot name a release'

- case: a shared path that would lead elsewhere
  step: { source: one, root: shop, shared: [a/../..] }
  error: '"a/../.." cannot be shared'

- case: a shared path behind a link of the release
  local: mkdir six && ln -s ../../../mine six/var
  before: mkdir -p mine/log
  step: { source: six, root: shop, shared: [var/log] }
  error: "cannot share var/log: in the release, var is a link"
