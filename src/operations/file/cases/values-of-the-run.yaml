- case: any field may be a template
  variables: { wanted: directory, digits: "0o700", deep: true }
  step: { path: shop, state: "{wanted}", mode: "{digits}", recursive: "{deep}" }
  changes: [make the directory shop]
  after: [shop/ 700]

- case: a state that is none of the choices
  variables: { wanted: folder }
  step: { path: shop, state: "{wanted}" }
  error: '`state` cannot be "folder"'

- case: a mode that is not octal
  variables: { digits: rwx }
  step: { path: shop, state: directory, mode: "{digits}" }
  error: '"rwx" is not a file mode'

- case: an empty owner is not taken for none
  variables: { nobody: "" }
  step: { path: shop, state: directory, owner: "{nobody}" }
  error: "`owner` is empty"

- case: a link needs its target
  variables: { wanted: link }
  step: { path: shop, state: "{wanted}" }
  error: "`state` link or hardlink needs `target`"

- case: a field that the state would ignore
  variables: { wanted: file }
  step: { path: shop, state: "{wanted}", target: elsewhere }
  error: "`target` has no effect here"
