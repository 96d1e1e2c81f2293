# One value of YAML or TOML, in quotes, in brackets or plain. A value comes back with its type in front.
function unreadable() {
  stop("a shell bundle cannot read this " FORMAT,
    "write it more plainly or as JSON, or build the scenario with --target node")
}
function skip_space() { while (take("[ \t\r\n]+") || take("#[^\n]*")) ; }
function double_quoted(   text, unit, n, digit) {
  digit = "[0-9a-fA-F]"
  while (!take("\"")) {
    for (n = 0; take("\\\\u" digit digit digit digit); n++) if (!(unit[n] = hex(substr(TAKEN, 3)))) unreadable()
    if (n) text = text piece(unit, 0, n)
    else if (take("\\\\([\"/bfnrt]|\\\\)"))
      text = text substr("\"/\b\f\n\r\t\\", index("\"/bfnrt\\", substr(TAKEN, 2)), 1)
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
  if (text ~ /^[-+]?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?$/) return "n" text
  if (text ~ /^0(x[0-9a-fA-F]+|o[0-7]+)$/ && length(text) < 16) return "n" text
  if (FORMAT == "YAML" && text ~ /^[-+]?([0-9]+[.]|[0-9]*[.][0-9]+)([eE][-+]?[0-9]+)?$/) return "n" text
  if (FORMAT != "YAML" && text ~ /^[-+]?[1-9][0-9]*(_[0-9]+)+$/) return "n" text
  if (FORMAT == "YAML" && text ~ /^(~|[Nn]ull|NULL)$/) return ""
  if (FORMAT != "YAML" || text == "" || text ~ /^[&*!|>%@`]|^[-?]( |$)|:( |$)/) unreadable()
  return "s" text
}
function flow_key(   key) {
  if (take("\"")) key = substr(double_quoted(), 2)
  else if (take(Q)) key = substr(single_quoted(), 2)
  else if (take(FORMAT == "TOML" ? "[A-Za-z0-9_-]+" : "[A-Za-z0-9_][A-Za-z0-9_./-]*")) key = TAKEN
  else unreadable()
  if (!take(FORMAT == "TOML" ? "[ \t]*=" : "[ \t]*:")) unreadable()
  return key
}
function entry(key, value, seen) {
  if (key in seen) stop("the name " key " is given twice")
  seen[key] = 1
  return " " quoted(key) " " quoted(value)
}
function flow_parts(closing,   words, key, seen) {
  enter_level()
  for (skip_space(); !take(closing); ) {
    if (closing == "]") words = words " " quoted(flow_value(1))
    else { key = flow_key(); skip_space(); words = words entry(key, flow_value(1), seen) }
    skip_space()
    if (take(closing)) break
    if (!take(",")) unreadable()
    skip_space()
  }
  LEVEL--
  return words
}
function flow_value(is_inside,   text) {
  if (take("\\[")) return "l" flow_parts("]")
  if (take("[{]")) return "t" flow_parts("[}]")
  if (take("\"")) return double_quoted()
  if (take(Q)) return single_quoted()
  match(TEXT "\n", is_inside || FORMAT != "YAML" ? "[ \t\r]*[],}\n]|[ \t]+#" : "[ \t]*\n|[ \t]+#")
  text = substr(TEXT, 1, RSTART - 1); TEXT = substr(TEXT, RSTART)
  return plain(text)
}
