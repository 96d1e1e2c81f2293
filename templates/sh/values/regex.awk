function groups(with_place,   n, all) {
  for (n = 0; n <= GROUPS; n++) all[n + 1] = group(n)
  if (with_place) all[++n] = "n" SLOT[0]
  return listed(all, n)
}
# Without a replacement: the text between the matches, and each match's groups.
function replacing(is_global,   from, done, parts, n) {
  for (from = done = n = 0; find(from); ) {
    parts[++n] = (N > 3 ? "" : "s") piece(U, done, SLOT[0])
    parts[++n] = N > 3 ? substituted(A[4]) : groups(1)
    done = SLOT[1]; from = after_match()
    if (!is_global) break
  }
  parts[++n] = (N > 3 ? "" : "s") piece(U, done, SIZE)
  return N > 3 ? "s" joined(parts, 1, n, "") : listed(parts, n)
}
function splitting(   from, done, parts, n, i) {
  FLAGS = ""
  if (!SIZE && find(0)) return "l"
  for (from = done = n = 0; from < SIZE && find(from) && SLOT[0] < SIZE; ) {
    if (SLOT[1] == done) { from++; continue }
    parts[++n] = "s" piece(U, done, SLOT[0])
    for (i = 1; i <= GROUPS; i++) parts[++n] = group(i)
    from = done = SLOT[1]
  }
  parts[++n] = "s" piece(U, done, SIZE)
  return listed(parts, N > 3 && A[4] + 0 >= 0 && A[4] + 0 < n ? A[4] + 0 : n)
}
function result(name,   from, all, n) {
  if (name == "split") return splitting()
  if (name ~ /^replace/) return replacing(name == "replaceAll" || FLAGS ~ /g/)
  if (name == "matchAll" || (name == "match" && FLAGS ~ /g/)) {
    for (from = n = 0; find(from); from = after_match()) all[++n] = name == "match" ? group(0) : groups()
    return n || name == "matchAll" ? listed(all, n) : ""
  }
  if (!find(0)) return name == "test" ? "bfalse" : name == "search" ? "n-1" : ""
  if (name == "extract") return group(GROUPS && SLOT[3] >= 0)
  return name == "test" ? "btrue" : name == "search" ? "n" SLOT[0] : groups()
}
function main() { load(A[3]); SIZE = units(A[2], U); give(result(A[1])) }
