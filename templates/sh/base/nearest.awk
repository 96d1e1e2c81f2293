# Gives "did you mean X?" for the one of A[3], A[4]... that is nearest to A[1], or else the help in A[2].
function distance(a, b,   i, j, d, best) {
  for (i = 0; i <= length(a); i++) for (j = 0; j <= length(b); j++) {
    if (!i || !j) { d[i, j] = i + j; continue }
    best = d[i - 1, j - 1] + (substr(a, i, 1) != substr(b, j, 1))
    if (d[i - 1, j] + 1 < best) best = d[i - 1, j] + 1
    if (d[i, j - 1] + 1 < best) best = d[i, j - 1] + 1
    if (i > 1 && j > 1 && substr(a, i - 1, 2) == substr(b, j, 1) substr(b, j - 1, 1) && d[i - 2, j - 2] + 1 < best)
      best = d[i - 2, j - 2] + 1
    d[i, j] = best
  }
  return d[length(a), length(b)]
}
function folded(text) { return tolower(replaced(text, "-", "_")) }
function main(   i, bound, edits, best) {
  bound = (length(A[1]) < 6 ? 1 : int(length(A[1]) / 3)) + 1
  for (i = 3; i <= N; i++) {
    if (length(A[1]) - length(A[i]) >= bound) continue
    edits = distance(folded(A[1]), folded(A[i]))
    if (edits < bound) { best = A[i]; bound = edits }
  }
  give(best == "" ? A[2] : "did you mean " best "?")
}
