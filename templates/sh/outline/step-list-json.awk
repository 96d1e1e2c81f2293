# The `steps` of an entry point, as --list --format json shows them. Handlers are left out.
function main(   step, parent, innermost) {
  read_steps()
  innermost = 0
  MARGIN[0] = "\n    "
  for (step = 1; step <= STEPS; step++) {
    parent = PARENT[step]
    if (ROLE[step] != "step" || !(parent in MARGIN)) continue
    for (; innermost != parent; innermost = PARENT[innermost]) close_step(innermost)
    write(CHILDREN[parent]++ ? "," : "[")
    MARGIN[step] = MARGIN[parent] "    "
    open_step(step)
    innermost = step
  }
  for (; innermost; innermost = PARENT[innermost]) close_step(innermost)
  close_list(0)
  give(written())
}

function holds_steps(step) { return ACTION[step] ~ /^(steps|parallel|sequence)$/ }

function open_step(step,   margin, i) {
  margin = MARGIN[step] "  "
  write(MARGIN[step] "{" margin "\"id\": \"" ID[step] "\"")
  if (step in NAME) write("," margin "\"name\": \"" json(NAME[step]) "\"")
  write("," margin "\"label\": \"" json(LABEL[step]) "\"")
  if (TAGS[step]) {
    write("," margin "\"tags\": [")
    for (i = 1; i <= TAGS[step]; i++) write((i > 1 ? "," : "") margin "  \"" json(TAG[step, i]) "\"")
    write(margin "]")
  }
  write("," margin "\"action\": \"" ACTION[step] "\"")
  if (holds_steps(step)) write("," margin "\"steps\": ")
}

function close_step(step) {
  if (holds_steps(step)) close_list(step)
  write(MARGIN[step] "}")
}

function close_list(step) { write(CHILDREN[step] ? MARGIN[step] "  ]" : "[]") }
