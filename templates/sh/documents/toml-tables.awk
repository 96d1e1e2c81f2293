# TOML's lines of `key = value`, under headers such as [hosts.web1]. All that is not plain is refused.
function read_toml(   root, table) {
  FORMAT = "TOML"
  go_to_content()
  table = root = new_value("table")
  while (LINE <= LINE_COUNT) {
    skip_blanks()
    if (takes("[")) table = toml_header(root)
    else toml_entry(table, 1)
    if (!is_at_line_end()) unreadable()
    go_to_content()
  }
  return root
}

# Gives the table that the header names. A header may lead through the tables of other headers, but not repeat one.
function toml_header(table,   name, inner) {
  do {
    skip_blanks()
    name = toml_key()
    inner = value_at(table, name)
    if (!(inner in HAS_OWN_HEADER)) {
      inner = new_value("table")
      HAS_OWN_HEADER[inner] = 0
      add_entry(table, name, inner, HERE)
    }
    table = inner
  } while (takes("."))
  if (!takes("]")) unreadable()
  if (HAS_OWN_HEADER[table]++) stop_at(HERE, "this table is given twice", "join the two")
  VALUE_PLACE[table] = HERE
  return table
}

function toml_entry(table, starts_line,   name, place) {
  place = HERE
  name = toml_key()
  if (!takes("=")) unreadable()
  skip_blanks()
  add_entry(table, name, starts_line && is_at_bracket() ? bracketed_value(-1) : value_in_brackets(), place)
}

function toml_key(   name) {
  if (is_at_quote()) name = quoted_text()
  else if (match(REST, /^[A-Za-z0-9_-]+/)) {
    name = substr(REST, 1, RLENGTH)
    advance(RLENGTH)
  } else unreadable()
  skip_blanks()
  return name
}

function toml_word(   word) {
  if (!match(REST, /^[A-Za-z0-9_.+-]+/)) unreadable()
  word = substr(REST, 1, RLENGTH)
  advance(RLENGTH)
  return word
}
