# What every awk program here starts with. Text is bytes, since the locale is C.
# The texts that run_awk was given are A[1] to A[N]. The program's main() answers with shell code: `give` sets _r, and
# `refuse` fails. Q is a single quote. Parameters after a wide gap are a function's local variables.
BEGIN {
  RS = "\001"; Q = "\047"
  for (i = 1; i < 256; i++) { CHR[i] = sprintf("%c", i); ORD[CHR[i]] = i }
}
$0 == MARK { A[++N] = held; held = ""; pieces = 0; next }
{ held = (pieces++ ? held RS : "") $0 }
END { main() }

# Joins by halves, since adding piece after piece to one text takes quadratic time.
function joined(parts, from, to, between,   middle) {
  if (from >= to) return from == to ? parts[from] : ""
  middle = int((from + to) / 2)
  return joined(parts, from, middle, between) between joined(parts, middle + 1, to, between)
}
function replaced(text, from, to,   parts, n, at) {
  if (!index(text, from)) return text
  # Given one bare character, the awk of the BSDs splits at newlines too.
  if (length(from) == 1 && from != " ") {
    if (from != "\n" && split("a\nb", parts, ",") > 1) from = from == "^" || from == "\\" ? "\\" from : "[" from "]"
    # That awk would pass `parts` on empty if the split were among the arguments.
    n = split(text, parts, from)
    return joined(parts, 1, n, to)
  }
  while ((at = index(text, from))) { parts[++n] = substr(text, 1, at - 1); text = substr(text, at + length(from)) }
  parts[++n] = text
  return joined(parts, 1, n, to)
}
function quoted(text) { return Q replaced(text, Q, Q "\\" Q Q) Q }
function give(text) { printf "_r=%s\n", quoted(text) }
function refuse(message, help) { printf "fail %s %s\n", quoted(message), quoted(help); exit }
# A list value, from values that have their types in front.
function listed(values, n,   i, words) {
  for (i = 1; i <= n; i++) words[i] = " " quoted(values[i])
  return "l" joined(words, 1, n, "")
}
