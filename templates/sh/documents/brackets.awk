# Lists and tables in brackets, as YAML, JSON and TOML write them. They may take several lines.
function is_at_bracket() {
  return REST ~ /^[[{]/
}

# Its later lines must be indented by more than `margin`.
function bracketed_value(margin,   value) {
  BRACKET_MARGIN = margin
  OUTSIDE_BRACKETS = NESTING
  cut_at_commas()
  value = value_in_brackets()
  if (UNREAD_PIECES) join_cut_line()
  return value
}

function value_in_brackets() {
  if (takes("[")) return parts_in_brackets("list", "]")
  if (takes("{")) return parts_in_brackets("table", "}")
  if (is_at_quote()) return new_value("text", quoted_text())
  return plain_scalar(FORMAT == "TOML" ? toml_word() : word_in_brackets())
}

function parts_in_brackets(kind, closing,   collection) {
  collection = open_collection(kind)
  skip_space_in_brackets()
  while (!takes(closing)) {
    if (kind == "list") add_item(collection, value_in_brackets())
    else entry_in_brackets(collection)
    skip_space_in_brackets()
    if (takes(closing)) break
    if (!takes(",")) unreadable()
    skip_space_in_brackets()
  }
  NESTING--
  return collection
}

function entry_in_brackets(table,   name, place, is_quoted) {
  if (FORMAT == "TOML") return toml_entry(table)
  place = HERE
  is_quoted = is_at_quote()
  name = is_quoted ? quoted_text() : plain_key(word_in_brackets())
  skip_blanks()
  if (!takes(":")) unreadable()
  skip_space_in_brackets()
  add_entry(table, name, REST ~ /^[,}]/ ? new_value("null", "", place) : value_in_brackets(), place, is_quoted)
}

function word_in_brackets(   word) {
  if (REST ~ /^!vault/) refuse_vault(HERE)
  if (!can_start_plain(REST) || REST ~ /^[-?:][][{},]/) unreadable()
  word = match(REST, /[][{},]|:[][{}, \t]|:$|[ \t]#/) ? substr(REST, 1, RSTART - 1) : REST
  sub(/[ \t]+$/, "", word)
  advance(length(word))
  return word
}

function skip_space_in_brackets() {
  while (is_at_line_end()) {
    go_to_content()
    if (LINE > LINE_COUNT) unreadable("a bracket is not closed")
    if (FORMAT != "TOML" && !is_inside_margin()) unreadable("indent this line, or close the bracket above it")
    cut_at_commas()
  }
  skip_blanks()
}

# The last bracket may stand on the margin itself.
function is_inside_margin(   indent) {
  if (is_at_document_mark()) return 0
  indent = leading_spaces(REST)
  return indent > BRACKET_MARGIN || (indent == BRACKET_MARGIN && NESTING == OUTSIDE_BRACKETS + 1 && REST ~ /^ *[]}]/)
}
