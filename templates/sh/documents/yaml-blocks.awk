# YAML's tables and lists that are laid out by indenting. All that is not plain is refused.
# INDENT is the column at which REST starts, or -1 at the end of the document.
function read_yaml(   root) {
  FORMAT = "YAML"
  next_yaml_line()
  if (takes_document_mark("---")) next_yaml_line()
  root = INDENT < 0 ? new_value("table") : yaml_value(-1)
  if (takes_document_mark("...")) next_yaml_line()
  if (LINE <= LINE_COUNT) unreadable()
  return root
}

function next_yaml_line() {
  go_to_content()
  INDENT = LINE > LINE_COUNT || is_at_document_mark() ? -1 : leading_spaces(REST)
  if (INDENT > 0) advance(INDENT)
  if (REST ~ /^\t/) unreadable("indent with spaces, since YAML allows no tab there")
}

function is_at_document_mark() {
  return REST ~ /^(---|[.][.][.])([ \t]|$)/
}

function takes_document_mark(mark) {
  if (INDENT >= 0 || substr(REST, 1, 3) != mark) return 0
  advance(3)
  if (!is_at_line_end()) unreadable()
  return 1
}

function is_at_dash() {
  return REST ~ /^-( |$)/
}

# `outer` is the column of the list or table that holds the value.
function yaml_value(outer) {
  if (is_at_dash()) return yaml_list(INDENT)
  return is_at_key() ? yaml_table(INDENT) : yaml_leaf(outer)
}

function yaml_list(indent,   list, place) {
  list = open_collection("list")
  while (INDENT == indent && is_at_dash()) {
    place = HERE
    advance(1)
    if (is_at_line_end()) next_yaml_line()
    else {
      INDENT += 1 + leading_spaces(REST)
      advance(leading_spaces(REST))
      if (IS_LENIENT) skip_blanks()
    }
    add_item(list, INDENT > indent ? yaml_value(indent) : new_value("null", "", place))
  }
  return close_block(list, indent)
}

function yaml_table(indent,   table, name, place, is_quoted) {
  table = open_collection("table")
  while (INDENT == indent) {
    place = HERE
    is_quoted = is_at_quote()
    name = yaml_key()
    add_entry(table, name, value_after_key(indent, place), place, is_quoted)
  }
  return close_block(table, indent)
}

function close_block(block, indent) {
  if (INDENT > indent) unreadable("indent this line like those above it, and keep each value on one line")
  NESTING--
  return block
}

function is_at_key() {
  if (is_at_quote()) return REST ~ /^("([^"\\]|\\.)*"|'([^']|'')*')[ \t]*:([ \t]|$)/
  return can_start_plain(REST) && match(REST, /:([ \t]|$)|[ \t]#/) && substr(REST, RSTART, 1) == ":"
}

# Reads a key and its colon.
function yaml_key(   name, before) {
  if (!is_at_key()) unreadable()
  before = length(REST)
  name = is_at_quote() ? quoted_text() : plain_key(plain_words())
  skip_blanks()
  # YAML looks no further than this for the colon.
  if (before - length(REST) > 1000) unreadable()
  advance(1)
  return name
}

function value_after_key(indent, place) {
  if (!is_at_line_end()) {
    skip_blanks()
    return yaml_leaf(indent)
  }
  next_yaml_line()
  if (INDENT > indent) return yaml_value(indent)
  return INDENT == indent && is_at_dash() ? yaml_list(indent) : new_value("null", "", place)
}
