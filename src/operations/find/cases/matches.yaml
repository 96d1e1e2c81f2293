- case: all that a folder holds, sorted by bytes
  before: mkdir -p d/sub && touch d/b d/B d/.hidden d/sub/deep "d/two$(printf '\nlines')"
  step: d
  result: { paths: [d/.hidden, d/B, d/b, d/sub, "d/two\nlines"] }

- case: patterns, at any depth, outside what is excluded
  before: mkdir -p d/sub d/old d/dir.log && touch d/a.log d/a.txt d/a.gz d/sub/b.log d/old/c.log
  step: { path: d, pattern: ["*.log", "*.gz"], exclude: old, recursive: true, type: file }
  result: { paths: [d/a.gz, d/a.log, d/sub/b.log] }

- case: a link is followed only at the top
  before: mkdir real other && touch other/a && ln -s ../other real/inner && ln -s real d
  step: { path: d, recursive: true }
  result: { paths: [d/inner] }

- case: by age
  before: mkdir d && touch d/new && touch -d '3 days ago' d/old
  step: { path: d, older_than: 2d }
  result: { paths: [d/old] }

- case: an empty list of patterns matches nothing
  before: mkdir d && touch d/a
  variables: { none: [] }
  step: { path: d, pattern: "${{ none }}" }
  result: { paths: [] }

- case: a missing folder is not an empty one
  step: { path: d }
  error: d does not exist

- case: a folder that cannot be read is not an empty one
  needs: root
  before: mkdir -p d/closed && chmod 700 d/closed
  step: { path: d, recursive: true, sudo: daemon }
  error: "cannot look through d: Permission denied"

- case: a glob that could never match
  before: mkdir d
  step: { path: d, pattern: "sub/*.log" }
  error: the glob sub/*.log can never match

- case: a variable may hold several patterns
  before: touch a.log b.txt c.tmp
  variables: { globs: ["*.log", "*.tmp"] }
  step: { path: ., pattern: "{globs}" }
  result: { paths: [./a.log, ./c.tmp] }
