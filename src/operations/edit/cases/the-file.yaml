- case: a new file, with its parents and its mode
  step: { path: etc/conf, create: true, mode: "0640", ini: { section: main, key: a, value: b } }
  changes: [create etc/conf]
  after: [etc/ 755, 'etc/conf 640 "[main]\na = b\n"']

- case: a link, the mode and the owner stay
  needs: root
  before: echo a >real && chown 1:2 real && chmod 4750 real && ln -s real conf
  step: { path: conf, line: b }
  changes: [edit real]
  after: [conf -> real, 'real 4750 1:2 "a\nb\n"']

- case: the text is right, and the mode is not
  before: echo a >conf
  step: { path: conf, line: a, mode: "0600" }
  changes: [set the mode of conf to 0600]
  after: ['conf 600 "a\n"']

- case: a validation that passes, with a value that stays text
  before: echo a >conf
  variables: { wanted: "it's; $(new)" }
  step: { path: conf, line: "{wanted}", validate: 'grep -qxF {wanted} "$1"' }
  changes: [edit conf]
  after: ['conf 644 "a\nit''s; $(new)\n"']

- case: a file that is no text
  before: printf 'a\000b\000' >conf
  step: { path: conf, line: a }
  error: conf has a NUL byte

- case: a folder
  before: mkdir conf
  step: { path: conf, line: a }
  error: conf is not a regular file
