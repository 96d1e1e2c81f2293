# Gives how many matches of the pattern A[2] the whole lines of A[1] hold, and how many bytes those lines are.
function main(  lines, count, line, from, matches, bytes) {
  load(A[2])
  count = split(A[1], lines, "\n")
  for (line = 1; line < count; line++) {
    bytes += length(lines[line]) + 1
    SIZE = units(lines[line], U)
    for (from = 0; find(from); from = after_match()) matches++
  }
  give(sprintf("%.0f %.0f", matches, bytes))
}
