function main(   text, i, at, found, last, end, from, parts, n) {
  text = A[1]
  for (i = 2; i <= N; i++) for (at = 0; (found = index(substr(text, at + 1), A[i])); ) {
    at += found
    if (last[at] < at + length(A[i])) last[at] = at + length(A[i])
  }
  end = length(text); from = 1
  for (at = 1; at <= end; at++) if (at in last) {
    if (at >= from) parts[++n] = substr(text, from, at - from) "***"
    if (last[at] > from) from = last[at]
  }
  parts[++n] = substr(text, from)
  give(joined(parts, 1, n, ""))
}
