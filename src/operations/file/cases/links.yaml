- case: a link is made, to what need not exist
  step: { path: srv/current, state: link, target: releases/1 }
  changes: [link srv/current to releases/1]
  after: [srv/ 755, srv/current -> releases/1]

- case: a link to a folder is pointed elsewhere, and nothing lands in that folder
  before: mkdir 1 2 && ln -s 1 current
  step: { path: current/, state: link, target: "2" }
  changes: [link current to 2]
  after: [1/ 755, 2/ 755, current -> 2]
  result: { previous: link }

- case: a target may look like an option
  step: { path: link, state: link, target: -f }
  changes: [link link to -f]
  after: [link -> -f]

- case: a link replaces no directory
  before: mkdir current
  step: { path: current, state: link, target: elsewhere }
  error: current is a directory, so it cannot be made a link

- case: a link to a directory counts as that directory
  before: mkdir real && ln -s real shop
  step: { path: shop, state: directory, mode: "0700" }
  changes: [set the mode of real to 0700]
  after: [real/ 700, shop -> real]

- case: a link to nothing is not written through
  before: ln -s missing app.log
  step: { path: app.log, state: file }
  error: app.log is a link, so it cannot be made a file

- case: a dot after a link names the directory behind it
  before: mkdir real && echo a >real/a && ln -s real shop
  step: { path: shop/., mode: "0700", recursive: true }
  changes: [set the mode of shop/. to 0700]
  after: [real/ 700, 'real/a 700 "a\n"', shop -> real]

- case: a file does not pass for missing behind a missing folder and two dots
  before: echo kept >app.conf
  step: { path: missing/../app.conf, state: link, target: elsewhere }
  error: it has .. after a folder that does not exist

- case: an empty value never widens a target
  variables: { version: "" }
  step: { path: current, state: link, target: "releases/{version}" }
  error: is empty

- case: force lets a link replace a file
  before: echo a >a
  step: { path: a, state: link, target: b, force: true }
  changes: [link a to b]
  after: [a -> b]

- case: force lets a link replace an empty folder
  before: mkdir a
  step: { path: a, state: link, target: b, force: true }
  changes: [link a to b]
  after: [a -> b]

- case: force removes no folder that holds anything
  before: mkdir a && echo >a/b
  step: { path: a, state: link, target: b, force: true }
  error: a is a directory that is not empty

- case: a hard link shares its file's mode
  before: echo a >a
  step: { path: b, state: hardlink, target: a, mode: "0600" }
  changes: [make b a hard link to a]
  after: ['a 600 "a\n"', 'b 600 "a\n"']

- case: a copy is no hard link
  before: echo a >a && cp a b
  step: { path: b, state: hardlink, target: a }
  error: b is a file, so it cannot be made a hardlink

- case: force lets a hard link replace a link
  before: echo a >a && ln -s a b
  step: { path: b, state: hardlink, target: a, force: true }
  changes: [make b a hard link to a]
  after: ['a 644 "a\n"', 'b 644 "a\n"']
