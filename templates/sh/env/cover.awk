# Gives A[1] with *** in place of each of the secrets A[2], A[3]... Secrets that overlap become one.
# `last` tells, for a position at which a secret starts, where the longest one there ends.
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
