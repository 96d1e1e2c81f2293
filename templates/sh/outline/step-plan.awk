# The `plan` of the event run_started.
function main(   step, innermost, children) {
  read_steps()
  innermost = 0
  write("[")
  for (step = 1; step <= STEPS; step++) {
    for (; innermost != PARENT[step]; innermost = PARENT[innermost]) write("]}")
    if (children[PARENT[step]]++) write(",")
    write("{\"id\":\"" ID[step] "\",\"label\":\"" json(LABEL[step]) "\"")
    write(",\"action\":\"" ACTION[step] "\",\"role\":\"" ROLE[step] "\"")
    if (step in NEEDS) write(",\"needs\":[\"" replaced(NEEDS[step], ",", "\",\"") "\"]")
    write(",\"children\":[")
    innermost = step
  }
  for (; innermost; innermost = PARENT[innermost]) write("]}")
  write("]")
  give(written())
}
