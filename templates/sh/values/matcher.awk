# A backtracking matcher with JavaScript's rules. SLOT holds where each group starts and ends, or -1.
# With GIVES_UP, it answers `gave-up`, which is no value, after far more retries than the length of the text explains.
function load(pattern,   words, count, pc, f, n, i, unit) {
  if (pattern ~ /^=/) {
    count = units(substr(pattern, 2), unit); pattern = "- 0"
    for (i = 0; i < count; i++) pattern = pattern " set," unit[i] "," unit[i]
    pattern = pattern " end"
  }
  count = split(pattern, words, " "); FLAGS = words[1]; GROUPS = words[2] + 0
  for (pc = 0; pc + 3 <= count; pc++) {
    n = split(words[pc + 3], f, ","); OP[pc] = f[1]; X[pc] = f[2] + 0; Y[pc] = f[3] + 0; RANGES[pc] = n
    for (i = 2; i <= n; i++) BOUND[pc, i] = f[i] + 0
  }
}
function in_set(pc, code,   i) {
  if (RANGES[pc] == 3) return code >= X[pc] && code <= Y[pc]
  for (i = 2; i < RANGES[pc] && code >= BOUND[pc, i]; i += 2) if (code <= BOUND[pc, i + 1]) return 1
  return 0
}
function is_word(at) { return at >= 0 && at < SIZE && U[at] < 128 && CHR[U[at]] ~ /[A-Za-z0-9_]/ }
function is_break(at) { return at < 0 || at >= SIZE || U[at] == 10 || U[at] == 13 || U[at] == 8232 || U[at] == 8233 }
function save(slot, at) { BACK[++TOP] = -slot - 1; WAS[TOP] = SLOT[slot]; SLOT[slot] = at }
function unwind(base) { for (; TOP > base; TOP--) if (BACK[TOP] < 0) SLOT[-BACK[TOP] - 1] = WAS[TOP] }
# A lookaround that held is never tried another way, but its groups must still be undone later.
function commit(base,   i, kept) {
  kept = base
  for (i = base + 1; i <= TOP; i++) if (BACK[i] < 0) { BACK[++kept] = BACK[i]; WAS[kept] = WAS[i] }
  TOP = kept
}
function repeated(group, at) { return SLOT[2 * group + 1] < 0 ? at : spelt_again(SLOT[2 * group], SLOT[2 * group + 1], at) }
function spelt_again(from, to, at) {
  for (; from < to; from++) if (at >= SIZE || U[at++] != U[from]) return -1
  return at
}
function attempt(pc, at,   base, op, ok, i) {
  for (base = TOP; ; ) {
    op = OP[pc]; ok = 1
    if (op == "set") ok = at < SIZE && in_set(pc, U[at++])
    else if (op == "fork") { BACK[++TOP] = pc + Y[pc]; WAS[TOP] = at; pc += X[pc] - 1 }
    else if (op == "jump") pc += X[pc] - 1
    else if (op == "save") save(X[pc], at)
    else if (op == "end") return at
    else if (op == "moved") ok = SLOT[X[pc]] != at
    else if (op == "clear") for (i = X[pc]; i <= Y[pc]; i++) save(i, -1)
    else if (op == "behind") ok = at > 0 && in_set(pc, U[--at])
    else if (op == "start") ok = X[pc] ? is_break(at - 1) : at == 0
    else if (op == "finish") ok = X[pc] ? is_break(at) : at == SIZE
    else if (op == "edge") ok = (is_word(at - 1) != is_word(at)) == X[pc]
    else if (op == "value") ok = (at = spelt_again(X[pc], X[pc] + Y[pc], at)) >= 0
    else if (op == "again") ok = (at = repeated(X[pc], at)) >= 0
    else {
      i = TOP; ok = (attempt(pc + 1, at) >= 0) == Y[pc]
      if (Y[pc]) commit(i); else unwind(i)
      pc += X[pc] - 1
    }
    if (ok) { pc++; continue }
    for (; TOP > base && BACK[TOP] < 0; TOP--) SLOT[-BACK[TOP] - 1] = WAS[TOP]
    if (TOP == base) return -1
    if (GIVES_UP && ++RETRIES > 200000 + 10 * SIZE) { give("gave-up"); exit }
    pc = BACK[TOP]; at = WAS[TOP--]
  }
}
function find(from,   i, end) {
  for (i = 0; i < 2 * GROUPS + 2; i++) SLOT[i] = -1
  for (TOP = 0; from <= SIZE; from++) {
    if ((end = attempt(0, from)) >= 0) { SLOT[0] = from; SLOT[1] = end; return 1 }
    if (FLAGS ~ /y/) break
  }
  return 0
}
