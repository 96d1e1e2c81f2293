# Reads JSON into numbered nodes, as JavaScript does: type[] is s, n, b, z (null), l or t, and text[] is a scalar's value.
# A number keeps its spelling. A list or table has size[] children in kid[], and a table their names in key[].
# JSON that a shell cannot hold is refused. For text that is no JSON a function gives 0, with `at` near the fault.
function node(kind, value) {
  if (++nodes > 1000000) beyond_shell("more than 1000000 values")
  type[nodes] = kind; text[nodes] = value
  return nodes
}
function beyond_shell(what) { refuse("a shell bundle cannot hold data with " what, "build with --target node") }

# Some awks measure a whole text for each substr, so the document is read from blocks of 64 bytes.
function cut_blocks(part, number, count,   half) {
  if (count < 2) { BLOCK[number] = part; return }
  half = int(count / 2)
  cut_blocks(substr(part, 1, half * 64), number, half)
  cut_blocks(substr(part, half * 64 + 1), number + half, count - half)
}
# At least 64 bytes from `at` on, unless the document ends before.
function ahead(   number) {
  number = int((at - 1) / 64)
  return substr(BLOCK[number] BLOCK[number + 1], (at - 1) % 64 + 1)
}
# The next byte that is no white space, which is left to be read.
function peek(   byte) {
  while ((byte = substr(ahead(), 1, 1)) != "" && index(" \t\r\n", byte)) at += match(ahead(), /^[ \t\r\n]+/) * RLENGTH
  return byte
}
function accept(byte) { return peek() == byte && ++at }

function hex(digits,   i, value) {
  for (i = 1; i <= 4; i++) value = value * 16 + index("0123456789abcdef", tolower(substr(digits, i, 1))) - 1
  return value
}

function unicode_escape(rest) { return rest ~ /^\\u[0-9a-fA-F][0-9a-fA-F][0-9a-fA-F][0-9a-fA-F]/ ? hex(substr(rest, 3)) : -1 }

# The character that the backslash at the start of `rest` stands for, or nothing.
function read_escape(rest,   short, unit) {
  if (rest ~ /^\\./ && (short = index("\"\\/bfnrt", substr(rest, 2, 1)))) { at += 2; return substr("\"\\/\b\f\n\r\t", short, 1) }
  if ((unit[0] = unicode_escape(rest)) < 0) return ""
  unit[1] = unicode_escape(substr(rest, 7))
  if (is_pair(unit, 0, 2)) { at += 12; return utf8(point(unit, 0)) }
  if (!unit[0] || is_half(unit[0])) beyond_shell(unit[0] ? "half of a surrogate pair" : "a NUL character")
  at += 6
  return utf8(unit[0])
}

# Reads on after the opening quote, and leaves the text in STRING.
function read_string(   rest, parts, count) {
  for (count = 0; substr(rest = ahead(), 1, 1) != "\""; ) {
    if (match(rest, /^[^"\\\001-\037]+/)) { parts[++count] = substr(rest, 1, RLENGTH); at += RLENGTH }
    else if ((parts[++count] = read_escape(rest)) == "") return 0
  }
  STRING = joined(parts, 1, count, "")
  return ++at
}

# One awk takes every number that is out of range for 0.
function is_in_range(number) { return (number >= 1e-307 || number <= -1e-307) && sprintf("%e", number) !~ /inf/ }

function read_word(   start, parts, count, word) {
  for (start = at; match(ahead(), /^[-+.0-9A-Za-z]+/); at += RLENGTH) parts[++count] = substr(ahead(), 1, RLENGTH)
  word = joined(parts, 1, count + 0, "")
  if (word == "null") return node("z", word)
  if (word == "true" || word == "false") return node("b", word)
  if (word !~ /^-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?$/) { at = start; return 0 }
  if (word ~ /^[-0.]*[1-9]/ && !is_in_range(word + 0)) beyond_shell("a number of a size over 1.8e308 or under 1e-307")
  return node("n", word)
}

function read_list(self,   value) {
  if (accept("]")) return self
  do {
    if (!(value = read_value())) return 0
    kid[self, ++size[self]] = value
  } while (accept(","))
  return accept("]") ? self : 0
}

# A name that comes again keeps its place, and takes the later value.
function put(table, name, value) {
  if (!((table, name) in PLACE)) key[table, PLACE[table, name] = ++size[table]] = name
  kid[table, PLACE[table, name]] = value
}

function sort_numbers(items, from, to,   middle, left, right, i, merged) {
  if (from >= to) return
  middle = int((from + to) / 2)
  sort_numbers(items, from, middle); sort_numbers(items, middle + 1, to)
  left = from; right = middle + 1
  for (i = from; i <= to; i++)
    merged[i] = right > to || (left <= middle && items[left] + 0 < items[right] + 0) ? items[left++] : items[right++]
  for (i = from; i <= to; i++) items[i] = merged[i]
}

# JavaScript puts first, in rising order, the names that could be positions in a list.
function read_members(self,   name, value, value_of, names, count, positions, position_count, i) {
  if (accept("}")) return self
  do {
    if (!accept("\"") || !read_string()) return 0
    name = STRING
    if (!accept(":") || !(value = read_value())) return 0
    value_of[name] = value
    if (name ~ /^(0|[1-9][0-9]*)$/ && name + 0 < 4294967295) positions[++position_count] = name
    else names[++count] = name
  } while (accept(","))
  sort_numbers(positions, 1, position_count + 0)
  for (i = 1; i <= position_count; i++) put(self, positions[i], value_of[positions[i]])
  for (i = 1; i <= count; i++) put(self, names[i], value_of[names[i]])
  return accept("}") ? self : 0
}

function read_value(   first, value) {
  first = peek()
  if (first != "\"" && first != "[" && first != "{") return read_word()
  at++
  if (first == "\"") return read_string() ? node("s", STRING) : 0
  # Some awks have a small stack.
  if (++OPEN_BRACKETS > 100) beyond_shell("more than 100 levels")
  value = first == "[" ? read_list(node("l")) : read_members(node("t"))
  OPEN_BRACKETS--
  return value
}

# Gives 0 unless all of it is one document.
function parse(document,   value) {
  split("", BLOCK)
  cut_blocks(document, 0, int(length(document) / 64) + 1)
  at = substr(document, 1, 3) == "\357\273\277" ? 4 : 1
  value = read_value()
  return peek() == "" ? value : 0
}

function is_compound(value) { return type[value] == "l" || type[value] == "t" }

# Single quotes would triple at each level of a value, and a deep one would fill the memory. This word grows by little
# when it is put inside another: see `_dollar` in base/text.sh.
function nestable(word) {
  word = replaced(replaced(word, "$", "${_dollar}"), "\"", "${_double_quote}")
  return "\"" replaced(replaced(word, "\\", "${_backslash}"), "`", "${_backquote}") "\""
}

# As the script holds a value.
function tagged(value,   i, child, words) {
  if (!is_compound(value)) return type[value] == "z" ? "" : type[value] text[value]
  for (i = 1; i <= size[value]; i++) {
    child = kid[value, i]
    words[i] = (type[value] == "t" ? " " quoted(key[value, i]) : "") " " \
      (is_compound(child) ? nestable(tagged(child)) : quoted(tagged(child)))
  }
  return type[value] joined(words, 1, i - 1, "")
}
