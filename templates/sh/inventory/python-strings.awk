# Python's strings, in REST. Several in a row are one.
function is_at_python_string() {
  return REST ~ /^[rRuU]?["']/
}

function python_strings(   content, is_raw, body) {
  while (is_at_python_string()) {
    is_raw = REST ~ /^[rR]/
    if (!is_at_quote()) advance(1)
    if (REST ~ /^("""|''')/) unreadable("write the text in one pair of quotes")
    if (!match(REST, /^("([^"\\]|\\.)*"|'([^'\\]|\\.)*')/)) return 0
    body = substr(REST, 2, RLENGTH - 2)
    advance(RLENGTH)
    skip_blanks()
    if (!is_raw && !has_valid_escapes(body)) return 0
    content = content "" (is_raw ? body : without_python_escapes(body))
  }
  return new_value("text", content)
}

# Python refuses some, as in C:\Users, and then the whole value is text as it stands.
function has_valid_escapes(body) {
  while (match(body, /\\./)) {
    body = substr(body, RSTART + 1)
    if (body ~ /^[xuUN]/ && !hexadecimal_size(body)) return 0
    body = substr(body, 2)
  }
  return 1
}

# How many digits the escape after a backslash has, if it is a whole \x, \u or \U.
function hexadecimal_size(escape,   wanted) {
  wanted = escape ~ /^x/ ? 2 : escape ~ /^u/ ? 4 : escape ~ /^U00(0|10)/ ? 8 : 0
  return match(escape, /^.[0-9a-fA-F]+/) && RLENGTH > wanted ? wanted : 0
}

# An escape that Python does not know stays as it is.
function without_python_escapes(body,   done, start, used, letter) {
  while ((start = index(body, "\\"))) {
    done = done substr(body, 1, start - 1)
    body = substr(body, start + 1)
    letter = substr(body, 1, 1)
    used = 1
    if (match(body, /^[0-7][0-7]?[0-7]?/)) {
      used = RLENGTH
      done = done escaped_character(substr(body, 1, used), 8)
    } else if (hexadecimal_size(body)) {
      used += hexadecimal_size(body)
      done = done escaped_character(substr(body, 2, used - 1), 16)
    } else if (index("abfnrtv\\\"'", letter))
      done = done substr("\007\b\f\n\r\t\013\\\"'", index("abfnrtv\\\"'", letter), 1)
    else done = done "\\" letter
    body = substr(body, used + 1)
  }
  return done body
}

function escaped_character(digits, base,   code) {
  code = number_in_base(digits, base)
  if (!code || is_half(code)) unreadable("write this character as it is")
  return utf8(code)
}
