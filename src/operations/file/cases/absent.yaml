- case: a tree is removed
  before: mkdir -p old/a && echo a >old/a/b && echo c >kept && ln -s ../kept old/link
  step: { path: old, state: absent }
  changes: [remove old]
  after: ['kept 644 "c\n"']
  result: { previous: directory }

- case: what is gone already is no change
  step: { path: no/such/path, state: absent }
  result: { previous: absent }

- case: a link goes and its folder stays, even with a slash at the end
  before: mkdir real && echo a >real/a && ln -s real link
  step: { path: link//, state: absent }
  changes: [remove link]
  after: [real/ 755, 'real/a 644 "a\n"']

- case: a link to nothing goes
  before: ln -s missing link
  step: { path: link, state: absent }
  changes: [remove link]
  after: []

- case: a star is no glob
  before: echo a >a
  step: { path: "*", state: absent }

- case: recursive false removes only an empty folder
  before: mkdir old && echo a >old/.hidden
  step: { path: old, state: absent, recursive: false }
  error: old is not empty

- case: the current folder is never removed
  before: echo a >a
  step: { path: ., state: absent }
  error: . is never removed

- case: an empty path removes nothing
  before: echo a >a
  variables: { folder: "" }
  step: { path: "{folder}", state: absent }
  error: "`path` is empty"

- case: an empty value never widens a path
  before: mkdir old && echo a >old/a
  variables: { name: "" }
  step: { path: "old/{name}", state: absent }
  error: is empty
