- case: letters start from each path's own mode
  before: mkdir -m 700 a && echo >a/data && echo >a/run && chmod 600 a/data && chmod 4700 a/run && ln -s data a/link
  step: { path: a, mode: "go+rX,u-s", recursive: true }
  changes: ["set the mode of a to go+rX,u-s"]
  after: [a/ 755, 'a/data 644 "\n"', a/link -> data, 'a/run 755 "\n"']

- case: letters start from the umask for a new folder
  step: { path: a, state: directory, mode: "g+ws,o=t" }
  changes: [make the directory a]
  after: [a/ 3770]

- case: letters that name nobody leave out what the umask holds back
  before: echo >a && chmod 400 a
  step: { path: a, mode: +wx }
  changes: [set the mode of a to +wx]
  after: ['a 711 "\n"']

- case: letters copy one part of a mode to another
  before: echo >a
  step: { path: a, mode: g=u }
  changes: [set the mode of a to g=u]
  after: ['a 664 "\n"']

- case: letters that hold already
  before: echo >a
  step: { path: a, mode: "u=rw,go=r" }

- case: letters that chmod lacks
  variables: { letters: "u+x,q+r" }
  step: { path: a, state: file, mode: "{letters}" }
  error: '"u+x,q+r" is not a file mode'

- case: a time is set
  before: echo >a
  step: { path: a, modified: "2001-02-03T04:05:06" }
  changes: ["set the modification time of a to 2001-02-03T04:05:06"]
  irreversible: the old time is not kept

- case: a time that a file has already
  before: echo >a && touch -t 200102030405.06 a
  step: { path: a, modified: "2001-02-03T04:05:06" }

- case: a time in another form
  step: { path: a, state: file, accessed: yesterday }
  error: '`accessed` cannot be "yesterday"'

- case: exclusive refuses what is there
  before: mkdir a
  step: { path: a, state: directory, exclusive: true }
  error: a exists already
