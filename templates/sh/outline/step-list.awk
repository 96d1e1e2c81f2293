# The steps as --list shows them.
function main(   step, margin, outer, role) {
  read_steps()
  for (step = 1; step <= STEPS; step++) {
    outer = PARENT[step] ? margin[PARENT[step]] "   " : "  "
    role = ROLE[step]
    margin[step] = role == "step" ? outer : outer "  "
    if (role != "step" && POSITION[step] == 1) write(outer (role == "on-retry" ? "on_retry" : role) ":\n")
    write(margin[step] POSITION[step] ". " LISTED[step] "\n")
  }
  give(written())
}
