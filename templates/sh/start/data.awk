# One value written in JSON, or in the same manner in YAML or TOML. A value comes back with its type in front.
function unreadable() {
  if (FORMAT == "JSON") stop("this is not valid JSON", "put names and text in double quotes, with no comments and no comma after the last item")
  stop("a shell bundle cannot read this " FORMAT, "write it more plainly or as JSON, or build the scenario with --target node")
}
function skip_space() { while (take("[ \t\r\n]+") || (FORMAT != "JSON" && take("#[^\n]*"))) ; }
function hex(digits,   i, sum) {
  for (i = 1; i <= length(digits); i++) sum = sum * 16 + index("0123456789abcdef", tolower(substr(digits, i, 1))) - 1
  return sum
}
function double_quoted(   text, unit, n, digit) {
  digit = "[0-9a-fA-F]"
  while (!take("\"")) {
    for (n = 0; take("\\\\u" digit digit digit digit); n++) if (!(unit[n] = hex(substr(TAKEN, 3)))) unreadable()
    if (n) text = text piece(unit, 0, n)
    else if (take("\\\\([\"/bfnrt]|\\\\)")) text = text substr("\"/\b\f\n\r\t\\", index("\"/bfnrt\\", substr(TAKEN, 2)), 1)
    else if (take("[^\\\\\"\n]+")) text = text TAKEN
    else unreadable()
  }
  return "s" text
}
function single_quoted(   text) {
  do {
    if (!take("[^\n" Q "]*" Q)) unreadable()
    text = text TAKEN
  } while (FORMAT == "YAML" && take(Q))
  return "s" substr(text, 1, length(text) - 1)
}
function plain(text) {
  if (text ~ /^(true|false)$/) return "b" text
  if (text ~ (FORMAT == "JSON" ? "^-?(0|[1-9][0-9]*)" : "^[-+]?[0-9]+") "([.][0-9]+)?([eE][-+]?[0-9]+)?$") return "n" text
  if (FORMAT == "YAML" ? text ~ /^(~|[Nn]ull|NULL)$/ : FORMAT == "JSON" && text == "null") return ""
  if (FORMAT != "YAML" || text == "" || text ~ /^[&*!|>%@`]|^[-?]( |$)|:( |$)/) unreadable()
  return "s" text
}
function flow_key(   key) {
  if (take("\"")) key = substr(double_quoted(), 2)
  else if (FORMAT != "JSON" && take(Q)) key = substr(single_quoted(), 2)
  else if (FORMAT != "JSON" && take(FORMAT == "TOML" ? "[A-Za-z0-9_-]+" : "[A-Za-z0-9_][A-Za-z0-9_./-]*")) key = TAKEN
  else unreadable()
  if (!take(FORMAT == "TOML" ? "[ \t]*=" : FORMAT == "JSON" ? "[ \t\r\n]*:" : "[ \t]*:")) unreadable()
  return key
}
function entry(key, value, seen) {
  if (key in seen) stop("the name " key " is given twice")
  seen[key] = 1
  return " " quoted(key) " " quoted(value)
}
function flow_parts(closing,   words, key, seen) {
  for (skip_space(); !take(closing); ) {
    if (closing == "]") words = words " " quoted(flow_value(1))
    else { key = flow_key(); skip_space(); words = words entry(key, flow_value(1), seen) }
    skip_space()
    if (take(closing)) break
    if (!take(",")) unreadable()
    skip_space()
    if (FORMAT == "JSON" && TEXT ~ /^[]}]/) unreadable()
  }
  return words
}
function flow_value(is_inside,   text) {
  if (take("\\[")) return "l" flow_parts("]")
  if (take("[{]")) return "t" flow_parts("[}]")
  if (take("\"")) return double_quoted()
  if (FORMAT != "JSON" && take(Q)) return single_quoted()
  match(TEXT "\n", is_inside || FORMAT != "YAML" ? "[ \t\r]*[],}\n]|[ \t]+#" : "[ \t]*\n|[ \t]+#")
  text = substr(TEXT, 1, RSTART - 1); TEXT = substr(TEXT, RSTART)
  return plain(text)
}
function read_json(   value) {
  FORMAT = "JSON"
  skip_space(); value = flow_value(); skip_space()
  if (TEXT != "") unreadable()
  return value
}
