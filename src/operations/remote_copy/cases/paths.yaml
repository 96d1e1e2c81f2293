- case: a new file has the source's mode
  before: echo a >a && chmod 750 a
  step: { source: a, destination: deep/b }
  changes: [write deep/b]
  after: ['a 750 "a\n"', deep/ 755, 'deep/b 750 "a\n"']

- case: a file that exists keeps its mode
  before: echo a >a && echo b >b && chmod 600 b
  step: { source: a, destination: b }
  changes: [write b]
  after: ['a 644 "a\n"', 'b 600 "a\n"']

- case: only the mode differs
  before: echo a >a && cp a b
  step: { source: a, destination: b, mode: "0640" }
  changes: [set the mode of b to 0640]
  after: ['a 644 "a\n"', 'b 640 "a\n"']

- case: a folder's files join those that are there
  before: mkdir -p a/sub b && echo a >a/sub/a && ln -s sub a/link && echo mine >b/mine
  step: { source: a, destination: b }
  changes: [copy a to b]
  after:
    - a/ 755
    - a/link -> sub
    - a/sub/ 755
    - 'a/sub/a 644 "a\n"'
    - b/ 755
    - b/link -> sub
    - 'b/mine 644 "mine\n"'
    - b/sub/ 755
    - 'b/sub/a 644 "a\n"'

- case: a folder is not copied into itself
  before: mkdir a
  step: { source: a, destination: a/b }
  error: cannot copy a into itself

- case: a file does not replace a folder
  before: echo a >a && mkdir b
  step: { source: a, destination: b }
  error: b is not a regular file

- case: a source that is missing
  step: { source: a, destination: b }
  error: a does not exist

- case: preserve keeps the owner
  needs: root
  before: echo a >a && chown 4711:4712 a
  step: { source: a, destination: b, preserve: true }
  changes: [write b]
  after: ['a 644 4711:4712 "a\n"', 'b 644 4711:4712 "a\n"']

- case: in a folder, a file that is the same keeps its mode
  before: mkdir a b && echo a >a/a && cp a/a b && chmod 600 b/a
  step: { source: a, destination: b }

- case: unless it is to be preserved
  before: mkdir a b && echo a >a/a && cp a/a b && chmod 600 b/a
  step: { source: a, destination: b, preserve: true }
  changes: [copy a to b]
  after: [a/ 755, 'a/a 644 "a\n"', b/ 755, 'b/a 644 "a\n"']
