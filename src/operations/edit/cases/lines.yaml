- case: a missing file is not made unasked
  step: { path: conf, line: a }
  error: conf does not exist

- case: a line is added after a last line that has no end
  before: printf 'a\r\nb' >conf
  step: { path: conf, line: c }
  changes: [edit conf]
  after: ['conf 644 "a\r\nb\r\nc\r\n"']

- case: the last match is replaced, and a second run leaves the others
  before: printf 'port 1\nport 2\nend' >conf
  step: { path: conf, line: listen 3, match: ^port }
  changes: [edit conf]
  after: ['conf 644 "port 1\nlisten 3\nend"']

- case: a value in a pattern is plain text
  before: printf 'axb=1\na.b=1\naxb=2\n' >conf
  variables: { key: a.b }
  step: { path: conf, line: "{key}=$1", match: "^{key}=" }
  changes: [edit conf]
  after: ['conf 644 "axb=1\na.b=$1\naxb=2\n"']

- case: an empty value removes nothing
  before: echo a >conf
  variables: { key: "" }
  step: { path: conf, match: "^{key}", state: absent }
  error: a value in `match` is empty

- case: an emoji is never cut in two
  before: echo 'a=😀' >conf
  step: { path: conf, replace: .$, with: b }
  error: "`replace` matches half of a character"

- case: before the first match, behind a byte order mark
  before: printf '\357\273\277Match a\nMatch b\n' >conf
  step: { path: conf, line: Port 22, before: ^Match }
  changes: [edit conf]
  after: ["conf 644 \"\ufeffPort 22\\nMatch a\\nMatch b\\n\""]

- case: every match is removed
  before: printf 'x1\nkeep\nx2' >conf
  step: { path: conf, match: ^x\d$, state: absent }
  changes: [edit conf]
  after: ['conf 644 "keep\n"']

- case: nothing is removed from a file that is missing
  step: { path: conf, line: a, state: absent }

- case: several lines are no line
  before: echo a >conf
  variables: { text: "b\nc" }
  step: { path: conf, line: "{text}" }
  error: "`line` has several lines"

- case: a block is added after a match
  before: printf 'a\nz\n' >conf
  step: { path: conf, block: "one\ntwo\n", marker: shop, after: ^a }
  changes: [edit conf]
  after: ['conf 644 "a\n# BEGIN shop\none\ntwo\n# END shop\nz\n"']

- case: a block is brought up to date
  before: printf '<!-- BEGIN scc -->\nold\n<!-- END scc -->' >conf
  step: { path: conf, block: new, comment: <!-- --> }
  changes: [edit conf]
  after: ['conf 644 "<!-- BEGIN scc -->\nnew\n<!-- END scc -->"']

- case: a block is removed by its marker
  before: printf 'a\n# BEGIN shop\nold\n# END shop\nz\n' >conf
  step: { path: conf, marker: shop, state: absent }
  changes: [edit conf]
  after: ['conf 644 "a\nz\n"']

- case: a marker without its partner takes nothing with it
  before: printf '# BEGIN scc\nmine\n' >conf
  step: { path: conf, block: new }
  error: it must have "# BEGIN scc" and then "# END scc", once each

- case: groups in a replacement, and a value that looks like one
  before: printf 'old a\r\nold b\r\n' >conf
  variables: { text: 0$1 }
  step: { path: conf, replace: '^old (?<name>\w)$', with: "$<name>\n$1{text}" }
  changes: [edit conf]
  after: ['conf 644 "a\r\na0$1\r\nb\r\nb0$1\r\n"']

- case: a key is set in its own section
  before: printf '[a]\nport=1\n[b]\n  port =  2\n' >conf
  step: { path: conf, ini: { section: b, key: port, value: 3 } }
  changes: [edit conf]
  after: ['conf 644 "[a]\nport=1\n[b]\n  port =  3\n"']

- case: a new key follows the last of its section, in the style of the file
  before: printf '[a]\nx=1\n\n# about b\n[b]\n' >conf
  step: { path: conf, ini: { section: a, key: y, value: "" } }
  changes: [edit conf]
  after: ['conf 644 "[a]\nx=1\ny=\n\n# about b\n[b]\n"']

- case: a section is removed
  before: printf 'top = 1\n[a]\nx=1\n[b]\n' >conf
  step: { path: conf, ini: { section: a }, state: absent }
  changes: [edit conf]
  after: ['conf 644 "top = 1\n[b]\n"']
