# A variable file: JSON, lines of NAME=value, and the plain forms of YAML and TOML. All else is refused.
function plain_scalar(written) {
  if (written ~ /^(true|false)$/) return new_value(written, written)
  if (is_number(written)) return new_value("number", written)
  if (FORMAT == "TOML") unreadable()
  return new_value(written ~ /^(~|[Nn]ull|NULL)$/ ? "null" : "text", written)
}
function is_number(written) {
  if (written ~ /^[-+]?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?$/) return 1
  if (written ~ /^0(x[0-9a-fA-F]+|o[0-7]+)$/) return length(written) < 16
  if (FORMAT == "TOML") return written ~ /^[-+]?[1-9][0-9]*(_[0-9]+)+$/
  return written ~ /^[-+]?([0-9]+[.]|[0-9]*[.][0-9]+)([eE][-+]?[0-9]+)?$/
}
function repeated_key(earlier, later) { stop_at(ENTRY_PLACE[later], "the name " ENTRY_KEY[later] " is given twice") }
function read_document(format) {
  IS_LENIENT = 1
  open_document(A[2], WHOLE)
  return held_value(format == "TOML" ? read_toml() : read_yaml())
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
  if (name ~ /[.]ya?ml$/) return read_document("YAML")
  if (name ~ /[.]toml$/) return read_document("TOML")
  if (name ~ /[.]env$/) return read_lines()
  while (take("[ \t\n]+") || take("#[^\n]*")) continue
  take("[^\n]*"); first = TAKEN; TEXT = WHOLE
  if (first ~ /^([{]|\[[ \t]*["0-9{])/) return read_json()
  if (first ~ "^(---|%YAML|- |[\"" Q "]?[A-Za-z0-9_.-]+[\"" Q "]?[ \t]*:)") return read_document("YAML")
  if (TEXT ~ /(^|\n)\[/) return read_document("TOML")
  return first ~ /^[^=]*[ \t]=/ && TEXT !~ /=[ \t]*([A-Za-eg-su-z_\/~$]|\n)/ ? read_document("TOML") : read_lines()
}
function main(   table) {
  open_file()
  if (WHOLE ~ /^[$]ANSIBLE_VAULT/) refuse_vault(A[2] ":1")
  table = read_table(tolower(A[2]))
  # A name and its value with a no-break space between them are one text.
  if (table !~ /^t/)
    refuse(A[2] ":1: expected names with their values",
      index(table, NO_BREAK_SPACE) ? "the file holds a no-break space; type a plain space there" : "For example, region: eu")
  give(table)
}
