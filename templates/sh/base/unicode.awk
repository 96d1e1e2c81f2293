# Text as UTF-16 code units, counted from 0, which is how expressions measure it.
# A byte that is no UTF-8 becomes half a surrogate pair, and goes back out as that byte.
function units(text, unit,   bytes, count, i, n, code, more, k, byte) {
  count = split(text, bytes, ""); n = 0
  for (i = 1; i <= count; i++) {
    code = ORD[bytes[i]]
    if (code < 128) { unit[n++] = code; continue }
    more = code > 244 ? 0 : code > 239 ? 3 : code > 223 ? 2 : code > 193
    code %= more == 3 ? 8 : more == 2 ? 16 : 32
    for (k = 1; k <= more; k++) {
      byte = ORD[bytes[i + k]]
      if (byte < 128 || byte > 191) break
      code = code * 64 + byte - 128
    }
    if (!more || k <= more || code < (more == 3 ? 65536 : more == 2 ? 2048 : 128) || code > 1114111 || is_half(code)) {
      unit[n++] = 56320 + ORD[bytes[i]]; INVALID = 1
      continue
    }
    i += more
    if (code > 65535) { unit[n++] = 55232 + int(code / 1024); code = 56320 + code % 1024 }
    unit[n++] = code
  }
  return n
}
function is_half(code) { return code >= 55296 && code < 57344 }
function is_pair(unit, at, end) {
  return at + 1 < end && unit[at] >= 55296 && unit[at] < 56320 && unit[at + 1] >= 56320 && unit[at + 1] < 57344
}
function utf8(code) {
  if (code < 128) return CHR[code]
  if (code >= 56448 && code < 56576) return CHR[code - 56320]
  if (is_half(code)) code = 65533
  if (code < 2048) return CHR[192 + int(code / 64)] CHR[128 + code % 64]
  if (code < 65536) return CHR[224 + int(code / 4096)] CHR[128 + int(code / 64) % 64] CHR[128 + code % 64]
  return CHR[240 + int(code / 262144)] CHR[128 + int(code / 4096) % 64] \
    CHR[128 + int(code / 64) % 64] CHR[128 + code % 64]
}
function point(unit, at) { return (unit[at] - 55232) * 1024 + unit[at + 1] - 56320 }
function piece(unit, from, to,   parts, n) {
  for (n = 0; from < to; from++) parts[++n] = utf8(is_pair(unit, from, to) ? point(unit, from++) : unit[from])
  return joined(parts, 1, n, "")
}
function is_space(code) {
  return code == 32 || (code >= 9 && code <= 13) || (code >= 8192 && code <= 8202) ||
    (code > 127 && index(" 160 5760 8232 8233 8239 8287 12288 65279 ", " " code " "))
}
# The inside of a JSON string; with `ascii`, as Python writes it.
function json(text, ascii,   unit, count, i, code, parts, n, short) {
  count = units(text, unit)
  for (i = n = 0; i < count; i++) {
    code = unit[i]
    short = code && code < 128 ? index("\"\\\b\f\n\r\t", CHR[code]) : 0
    if (short) parts[++n] = "\\" substr("\"\\bfnrt", short, 1)
    else if (!ascii && is_pair(unit, i, count)) parts[++n] = utf8(point(unit, i++))
    else if (code < 32 || is_half(code) || (ascii && code > 126)) parts[++n] = sprintf("\\u%04x", code)
    else parts[++n] = utf8(code)
  }
  return joined(parts, 1, n, "")
}
