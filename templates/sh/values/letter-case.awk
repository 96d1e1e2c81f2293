# The table has `first,last,step,distance` for runs of letters, and `letter=letters` where one becomes several.
function read_table(text,   entries, count, i, f, n, code) {
  count = split(text, entries, " ")
  for (i = 1; i <= count; i++) {
    n = split(entries[i], f, "[,=]")
    if (entries[i] ~ /=/) for (code = 2; code <= n; code++) TO[f[1]] = TO[f[1]] utf8(f[code] + 0)
    else for (code = f[1] + 0; code <= f[2] + 0; code += f[3]) { TO[code] = utf8(code + f[4]); CASED[code + f[4]] }
  }
}
function is_cased(code) { return code in TO || code in CASED || code == 962 }
function main(   unit, count, i, code, parts, n) {
  read_table(A[1])
  count = units(A[2], unit)
  for (i = n = 0; i < count; i++) {
    code = is_pair(unit, i, count) ? point(unit, i++) : unit[i]
    parts[++n] = code in TO ? TO[code] : utf8(code)
    # A sigma that ends a word has a small form of its own.
    if (code == 931 && code in TO && is_cased(unit[i - 1]) && !is_cased(unit[i + 1])) parts[n] = utf8(962)
  }
  give("s" joined(parts, 1, n, ""))
}
