# Reads JSON into numbered nodes: type[] is s, n, b, z (null), l or t; text[] is a scalar's value and raw[] its spelling;
# a list or table has size[] children in kid[], and a table their names in key[] and rawkey[].
function node(kind, value, spelling) { type[++nodes] = kind; text[nodes] = value; raw[nodes] = spelling; size[nodes] = 0; return nodes }

function skip() { while (at <= end && index(" \t\r\n", substr(source, at, 1))) at++ }

function hex(digits,   i, value) {
  for (i = 1; i <= 4; i++) value = value * 16 + index("0123456789abcdef", tolower(substr(digits, i, 1))) - 1
  return value
}

function read_string(   start, value, c, code) {
  for (start = at++; (c = substr(source, at++, 1)) != "\""; value = value c) {
    if (c < " ") return 0
    if (c != "\\") continue
    c = substr(source, at++, 1)
    if (c != "" && index("\"\\/bfnrt", c)) { c = substr("\"\\/\b\f\n\r\t", index("\"\\/bfnrt", c), 1); continue }
    if (c != "u" || substr(source, at, 4) !~ /^[0-9a-fA-F][0-9a-fA-F][0-9a-fA-F][0-9a-fA-F]$/) return 0
    code = hex(substr(source, at, 4))
    at += 4
    if (code >= 55296 && code < 56320 && substr(source, at, 4) ~ /^\\u[dD][c-fC-F]/) {
      code = 65536 + (code - 55296) * 1024 + hex(substr(source, at + 2, 4)) - 56320
      at += 6
    }
    if (!code) return 0
    c = utf8(code)
  }
  return node("s", value, substr(source, start, at - start))
}

function put(table, name, spelling, value,   i) {
  for (i = 1; i <= size[table] && key[table, i] != name; i++) continue
  if (i > size[table]) size[table] = i
  key[table, i] = name ""; rawkey[table, i] = spelling; kid[table, i] = value
}

function read_children(self, closer,   name, value, c) {
  at++
  skip()
  if (substr(source, at, 1) == closer) { at++; return self }
  do {
    if (closer == "}") {
      skip()
      if (substr(source, at, 1) != "\"" || !(name = read_string())) return 0
      skip()
      if (substr(source, at++, 1) != ":") return 0
    }
    if (!(value = read_value())) return 0
    if (closer == "}") put(self, text[name], raw[name], value); else kid[self, ++size[self]] = value
    skip()
  } while ((c = substr(source, at++, 1)) == ",")
  return c == closer ? self : 0
}

function read_value(   c, word, value) {
  skip()
  c = substr(source, at, 1)
  if (c == "\"") return read_string()
  if (c == "[" || c == "{") {
    # Some awks have a small stack.
    if (++OPEN_BRACKETS > 100) too_deep()
    value = read_children(node(c == "[" ? "l" : "t"), c == "[" ? "]" : "}"); OPEN_BRACKETS--
    return value
  }
  if (!match(substr(source, at, 400), /^(true|false|null|-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?)/)) return 0
  word = substr(source, at, RLENGTH)
  at += RLENGTH
  return node(c == "n" ? "z" : c == "t" || c == "f" ? "b" : "n", word, word)
}

# Gives 0 unless all of it is one document.
function parse(document,   value) {
  source = document; at = 1; end = length(source)
  value = read_value()
  skip()
  return at > end ? value : 0
}

function is_compound(value) { return type[value] == "l" || type[value] == "t" }

# Each level of a value triples the quotes of those inside it, so a deep one would fill the memory.
function enter_level() { if (++LEVEL > 12) too_deep() }
function too_deep() {
  refuse("a value is past the limit of 12 levels for a shell bundle", "flatten it, or build with --target node")
}

# As the script holds a value.
function tagged(value,   i, parts) {
  if (!is_compound(value)) return type[value] == "z" ? "" : type[value] text[value]
  enter_level()
  for (i = 1; i <= size[value]; i++) parts = parts (type[value] == "t" ? " " quoted(key[value, i]) : "") " " quoted(tagged(kid[value, i]))
  LEVEL--
  return type[value] parts
}
