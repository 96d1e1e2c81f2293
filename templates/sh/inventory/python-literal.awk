# A value of an INI inventory: a Python literal if it is one, and otherwise text.
# The functions below read from REST, and give 0 for what is no literal.
function ini_value(written,   value) {
  # Ansible leaves these as text, but every filter that it offers takes them for booleans.
  if (written == "true" || written == "false") return new_value(written, written)
  REST = written
  NESTING = 0
  # `1,2` is a tuple without its brackets, which the end of the text closes.
  if (!is_at_python_end("")) value = python_tuple("")
  return value ? value : new_value("text", written)
}

function is_at_python_end(closing) {
  skip_blanks()
  if (REST ~ /^#/) REST = ""
  return substr(REST, 1, 1) == closing
}

function python_literal(   word) {
  skip_blanks()
  if (is_at_python_string()) return python_strings()
  if (takes("(")) return python_tuple(")")
  if (takes("[")) return python_parts(open_collection("list"), "]")
  if (takes("{")) return python_parts(open_collection("table"), "}")
  if (!match(REST, /^[A-Za-z0-9_.+-]+/)) return 0
  word = substr(REST, 1, RLENGTH)
  advance(RLENGTH)
  if (word == "True" || word == "False") return new_value(tolower(word), word)
  if (word == "None") return new_value("null", word)
  return is_python_number(tolower(word)) ? number_value(word) : 0
}

function is_python_number(word) {
  sub(/^[-+]/, "", word)
  if (word ~ /^(0(_?0)*|[1-9](_?[0-9])*|0[xob](_?[0-9a-f])+)$/) return 1
  gsub(/[0-9](_?[0-9])*/, "0", word)
  return word ~ /[.e]/ && word ~ /^(0([.]0?)?|[.]0)(e[-+]?0)?$/
}

# One value in brackets is that value, unless a comma follows it.
function python_tuple(closing,   list) {
  list = python_parts(open_collection("list"), closing)
  return list && SIZE[list] == 1 && !ENDS_IN_COMMA[list] ? PART[list, 1] : list
}

function python_parts(collection, closing) {
  while (!is_at_python_end(closing)) {
    if (!add_python_part(collection)) return 0
    ENDS_IN_COMMA[collection] = !is_at_python_end(closing)
    if (ENDS_IN_COMMA[collection] && !takes(",")) return 0
  }
  advance(1)
  NESTING--
  return collection
}

function add_python_part(collection,   first, value) {
  if (!(first = python_literal())) return 0
  if (KIND[collection] == "list") add_item(collection, first)
  else {
    skip_blanks()
    if (!is_scalar(first) || !takes(":") || !(value = python_literal())) return 0
    set_entry(collection, new_entry(SPELLING[first], value, HERE))
  }
  return 1
}
