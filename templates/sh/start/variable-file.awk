# A variable file: JSON, lines of NAME=value, and the plain forms of YAML and TOML. All else is refused.
function next_indent() {
  while (TEXT != "" && ends_line()) ;
  match(TEXT, /^ */)
  return TEXT == "" ? -1 : RLENGTH
}
function literal_block(outer, strips,   indent, text) {
  if (!ends_line() || !match(TEXT, /^ +[^ \n]/) || (indent = RLENGTH - 1) <= outer) unreadable()
  while (TEXT != "" && match(TEXT, /^ */) && (RLENGTH >= indent || TEXT ~ /^ *\n/)) {
    take("[^\n]*"); text = text substr(TAKEN, indent + 1) "\n"; take("\n")
  }
  sub(/\n+$/, strips ? "" : "\n", text)
  return "s" text
}
function yaml_value(indent, is_item,   value, inner) {
  if (ends_line()) {
    inner = next_indent()
    return inner > indent || (inner == indent && !is_item && TEXT ~ /^ *-[ \n]/) ? yaml_block(inner) : ""
  }
  if (!take("[ \t]+")) unreadable()
  if (take("[|]-?")) return literal_block(indent, TAKEN == "|-")
  value = flow_value()
  if (!ends_line() || next_indent() > indent) unreadable()
  return value
}
function yaml_block(indent,   words, key, seen, is_list) {
  enter_level(); is_list = TEXT ~ /^ *-[ \n]/
  while (next_indent() == indent && is_list == (TEXT ~ /^ *-[ \n]/)) {
    take(" *")
    if (!is_list) { key = flow_key(); words = words entry(key, yaml_value(indent), seen) }
    else if (match(TEXT, /^- +[A-Za-z0-9_-]+:[ \n]/)) {
      TEXT = sprintf("%" (indent + 1) "s", "") substr(TEXT, 2)
      words = words " " quoted(yaml_block(next_indent()))
    } else { take("-"); words = words " " quoted(yaml_value(indent, 1)) }
  }
  LEVEL--
  return (is_list ? "l" : "t") words
}
function read_yaml(   value) {
  FORMAT = "YAML"
  if (next_indent() == 0 && take("---") && !ends_line()) unreadable()
  if (next_indent() < 0) return "t"
  value = TEXT ~ /^[{]/ ? flow_value() : yaml_block(next_indent())
  if (next_indent() >= 0) unreadable()
  return value
}
function toml_table(   words, key, seen) {
  for (skip_space(); TEXT != "" && TEXT !~ /^\[/; skip_space()) {
    key = flow_key(); take("[ \t]*")
    words = words entry(key, flow_value(), seen)
    if (!ends_line()) unreadable()
  }
  return "t" words
}
function read_toml(   table, name, seen) {
  FORMAT = "TOML"
  for (table = toml_table(); TEXT != ""; table = table entry(name, toml_table(), seen)) {
    if (!take("\\[[A-Za-z0-9_-]+]")) unreadable()
    name = substr(TAKEN, 2, length(TAKEN) - 2)
  }
  return table
}
function read_json(   root) {
  if ((root = parse(WHOLE))) return tagged(root)
  TEXT = substr(WHOLE, at)
  stop("this is not valid JSON",
    "put names and text in double quotes, with no comments and no comma after the last item")
}
function read_lines(   count, i, table) {
  count = read_assignments("[A-Za-z_][A-Za-z0-9_-]*")
  for (i = 1; i <= count; i++) table = table " " quoted(NAME[i]) " " quoted("s" VALUE[i])
  return "t" table
}
# By the extension or, where that says nothing, by the first line that is no comment.
function read_table(name,   first) {
  if (name ~ /[.]json$/) return read_json()
  if (name ~ /[.]ya?ml$/) return read_yaml()
  if (name ~ /[.]toml$/) return read_toml()
  if (name ~ /[.]env$/) return read_lines()
  skip_space(); take("[^\n]*"); first = TAKEN; TEXT = WHOLE
  if (first ~ /^([{]|\[[ \t]*["0-9{])/) return read_json()
  if (first ~ "^(---|%YAML|- |[\"" Q "]?[A-Za-z0-9_.-]+[\"" Q "]?[ \t]*:)") return read_yaml()
  if (TEXT ~ /(^|\n)\[/) return read_toml()
  return first ~ /^[^=]*[ \t]=/ && TEXT !~ /=[ \t]*([A-Za-eg-su-z_\/~$]|\n)/ ? read_toml() : read_lines()
}
function main(   table) {
  open_file()
  table = read_table(tolower(A[2]))
  if (table !~ /^t/) refuse(A[2] ":1: expected names with their values", "For example, region: eu")
  give(table)
}
