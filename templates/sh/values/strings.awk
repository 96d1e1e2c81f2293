function within(at, size) { return at < 0 ? 0 : at > size ? size : at }
function from_end(at, size) { return within(at < 0 ? at + size : at, size) }
function is_at(at, other, count,   i) {
  for (i = 0; i < count; i++) if (at + i >= SIZE || U[at + i] != other[i]) return 0
  return 1
}
function position(name,   other, count, at) {
  count = units(A[3], other)
  at = N > 3 ? within(A[4] + 0, SIZE) : name ~ /last|ends/ ? SIZE : 0
  if (name == "startsWith") return is_at(at, other, count) ? "btrue" : "bfalse"
  if (name == "endsWith") return at >= count && is_at(at - count, other, count) ? "btrue" : "bfalse"
  while (at >= 0 && at <= SIZE && !is_at(at, other, count)) at += name == "lastIndexOf" ? -1 : 1
  return "n" (at > SIZE ? -1 : at)
}
function padding(   filler, count, i, all) {
  count = units(N > 3 ? A[4] : " ", filler)
  for (i = 0; count && i < A[3] - SIZE; i++) all[i] = filler[i % count]
  return piece(all, 0, i)
}
function trimmed(name,   from, to) {
  for (from = 0; name != "trimEnd" && from < SIZE && is_space(U[from]); ) from++
  for (to = SIZE; name != "trimStart" && to > from && is_space(U[to - 1]); ) to--
  return piece(U, from, to)
}
function parts_of(text, separator, keeps_empty,   all, count, i, n, kept) {
  count = split(text, all, separator)
  for (i = 1; i <= count; i++) if (keeps_empty || all[i] != "") kept[++n] = "s" all[i]
  return listed(kept, n + 0)
}
function unescaped(text,   done, unit) {
  while (match(text, /%/)) {
    if (substr(text, RSTART, 3) !~ /%[0-9a-fA-F][0-9a-fA-F]/ || substr(text, RSTART, 3) == "%00") INVALID = 1
    done = done substr(text, 1, RSTART - 1) CHR[digit(substr(text, RSTART + 1, 1)) * 16 + digit(substr(text, RSTART + 2, 1))]
    text = substr(text, RSTART + 3)
  }
  units(done text, unit)
  if (INVALID) refuse("`decodeURIComponent` failed: URI malformed")
  return done text
}
function digit(letter) { return index("0123456789abcdef", tolower(letter)) - 1 }
function result(name, text, first,   to, i, all) {
  if (name == "words") return parts_of(text, "[ \t-\r]+")
  if (name == "lines") { sub(/\r?\n$|\r$/, "", text); return parts_of(replaced(text, "\r\n", "\n"), "\n", 1) }
  if (name == "decode") return "s" unescaped(text)
  if (name ~ /^(pad|repeat)/ && first * (name == "repeat" ? length(text) : 1) > 67108864) refuse("`" name "` would give too long a text")
  if (name == "repeat") {
    if (first < 0) refuse("`repeat` failed: Invalid count value: " first)
    for (i = 1; i <= first; i++) all[i] = text
    return "s" joined(all, 1, first, "")
  }
  SIZE = units(text, U)
  if (name == "length") return "n" SIZE
  if (name ~ /^trim/) return "s" trimmed(name)
  if (name ~ /^pad/) return "s" (name == "padStart" ? padding() text : text padding())
  if (name ~ /(Of|With)$/) return position(name)
  to = N > 3 ? A[4] + 0 : SIZE
  if (name == "slice") return "s" piece(U, from_end(first, SIZE), from_end(to, SIZE))
  if (name == "substring") return "s" piece(U, within(first < to ? first : to, SIZE), within(first < to ? to : first, SIZE))
  if (name == "at" && first < 0) first += SIZE
  if (first < 0 || first >= SIZE) {
    if (name == "charCodeAt") refuse("`charCodeAt` gives NaN, which is not a usable number")
    return name == "charAt" ? "s" : ""
  }
  if (name ~ /^(at|charAt)$/) return "s" piece(U, first, first + 1)
  return "n" (name == "codePointAt" && is_pair(U, first, SIZE) ? point(U, first) : U[first])
}
function main() { give(result(A[1], A[2], A[3] + 0)) }
