# Text in quotes, on one line, as YAML, JSON and TOML write it.
function is_at_quote() {
  return REST ~ /^["']/
}

function quoted_text(   mark, parts, count, written) {
  mark = substr(REST, 1, 1)
  advance(1)
  while (matches_inside_quotes(mark)) {
    parts[++count] = substr(REST, 1, RLENGTH)
    advance(RLENGTH)
  }
  if (!takes(mark)) unreadable("close the quote on the same line")
  written = joined(parts, 1, count, "")
  return mark == "'" ? replaced(written, "''", "'") : without_escapes(written)
}

function matches_inside_quotes(mark) {
  if (mark == "\"") return match(REST, /^([^"\\]|\\.)+/)
  return FORMAT == "TOML" ? match(REST, /^[^']+/) : match(REST, /^([^']|'')+/)
}

# Every part but the first comes after a backslash. An empty one lies between two.
function without_escapes(written,   parts, count, i, letter) {
  if (!index(written, "\\")) return written
  count = split(written, parts, "\\")
  for (i = 2; i <= count; i++) {
    letter = substr(parts[i], 1, 1)
    if (letter == "") parts[i++] = "\\"
    else if (letter == "u") i = replace_code_point(parts, i)
    else if (index("\"bfnrt", letter) || (letter == "/" && has_json_escapes()))
      parts[i] = substr("\"/\b\f\n\r\t", index("\"/bfnrt", letter), 1) substr(parts[i], 2)
    else unreadable("write a backslash twice, or put the text in single quotes")
  }
  return joined(parts, 1, count, "")
}

# TOML has neither \/ nor characters in two halves.
function has_json_escapes() {
  return FORMAT != "TOML" || IS_LENIENT
}

# Gives the position of the last part that it used, since a character past U+FFFF is written as two halves.
function replace_code_point(parts, position,   unit, code) {
  code = unit[0] = escaped_unit(parts[position])
  if (is_half(code) && length(parts[position]) == 5 && has_json_escapes()) {
    parts[position++] = ""
    unit[1] = escaped_unit(parts[position] "")
    if (is_pair(unit, 0, 2)) code = point(unit, 0)
  }
  if (!code || is_half(code)) unreadable("write this character as it is")
  parts[position] = utf8(code) substr(parts[position], 6)
  return position
}

function escaped_unit(part) {
  return part ~ /^u[0-9a-fA-F][0-9a-fA-F][0-9a-fA-F][0-9a-fA-F]/ ? number_in_base(substr(part, 2, 4), 16) : 0
}

function number_in_base(digits, base,   i, number) {
  for (i = 1; i <= length(digits); i++)
    number = number * base + index("0123456789abcdef", tolower(substr(digits, i, 1))) - 1
  return number
}
