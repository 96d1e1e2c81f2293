# Gives a quoted word for each value that one step needs from another: the two ids, and then a message.
function main(   step, number, giver, count, i, message) {
  read_steps()
  for (step = 1; step <= STEPS; step++) {
    for (number = 1; number <= REQUIREMENTS[step]; number++) {
      count = split(GIVERS[step, number], giver, ",")
      for (i = 1; i <= count; i++) {
        message = "\"" LABEL[step] "\" needs " REQUIRED[step, number] " from \"" LABEL[STEP_WITH_ID[giver[i]]] "\""
        write(" " quoted(ID[step] " " giver[i] " " message))
      }
    }
  }
  give(written())
}
