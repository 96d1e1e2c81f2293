# The text of a file, from its bytes in decimal: UTF-8, UTF-16 or Windows-1252, with any line ends.
function decoded(numbers, name, only_utf8,   bytes, count, i, n, unit, low, text, high, first, is_beyond_ascii) {
  count = split(numbers, bytes, " "); n = INVALID = NUL = 0
  if (!only_utf8 && (low = low_byte(bytes, count))) {
    for (i = 1; i < count; i += 2) if (!(unit[n++] = bytes[i + low - 1] + 256 * bytes[i + 2 - low])) NUL = 1
    if (NUL) refuse(name " holds a NUL byte", "save the file as plain text")
    # Half a character stays visible, unless it is the newline that a Unix tool appended.
    if (count % 2 && bytes[count] != 10) unit[n++] = 65533
    return with_plain_lines(piece(unit, unit[0] == 65279, n))
  }
  for (i = first = bytes[1] == 239 && bytes[2] == 187 && bytes[3] == 191 ? 4 : 1; i <= count; i++) {
    if (bytes[i] == 0) INVALID = NUL = 1
    if (bytes[i] > 127) is_beyond_ascii = 1
    unit[++n] = CHR[bytes[i] + 0]
  }
  text = joined(unit, 1, n, "")
  if (is_beyond_ascii) units(text, unit)
  if (only_utf8) return text
  if (NUL) refuse(name " holds a NUL byte", "save the file as plain text")
  if (INVALID) {
    # The characters that Windows-1252 has for the bytes 128 to 159.
    split("8364 129 8218 402 8222 8230 8224 8225 710 8240 352 8249 338 141 381 143 144 " \
      "8216 8217 8220 8221 8226 8211 8212 732 8482 353 8250 339 157 382 376", high, " ")
    for (i = first; i <= count; i++)
      unit[i] = utf8(bytes[i] >= 128 && bytes[i] < 160 ? high[bytes[i] - 127] + 0 : bytes[i] + 0)
    text = joined(unit, first, count, "")
    printf "log warn %s\n", quoted(name " is not UTF-8, so it was read as Windows-1252")
  }
  return with_plain_lines(text)
}
# For UTF-16, which byte of a pair is the low one: by the byte-order mark, or by the side on which ASCII has its zero.
function low_byte(bytes, count,   i, lead) {
  if (bytes[1] == 255 && bytes[2] == 254) return 1
  if (bytes[1] == 254 && bytes[2] == 255) return 2
  for (i = 1; i < count && i < 4096; i += 2) lead += (bytes[i + 1] == 0) - (bytes[i] == 0)
  return lead * 16 > i - 1 ? 1 : lead * -16 > i - 1 ? 2 : 0
}
# Line by line, since one gsub over a long text takes quadratic time in some awks.
function with_plain_lines(text,   lines, count, i) {
  while (substr(text, 1, 3) == "\357\273\277") text = substr(text, 4)
  if (!index(text, "\r")) return text
  count = split(text, lines, "\n")
  for (i = 1; i < count; i++) sub(/\r+$/, "", lines[i])
  return replaced(joined(lines, 1, count, "\n"), "\r", "\n")
}
