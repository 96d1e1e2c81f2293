# One text as a YAML scalar. What a reader of YAML 1.1 or 1.2 would take for something else is quoted.
function is_retyped(text) {
  return text ~ /^(~|[Nn]ull|NULL|[YyNn]|[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF|[Tt]rue|TRUE|[Ff]alse|FALSE|<<)$/ ||
    text ~ /^[-+]?([0-9][0-9_]*(:[0-5]?[0-9])*([.][0-9_]*)?|[.][0-9_]*)$/ ||
    text ~ /^[-+]?([0-9][0-9_]*)?([.][0-9_]*)?[eE][-+]?[0-9]+$/ ||
    text ~ /^[-+]?(0b[01_]+|0o[0-7]+|0x[0-9a-fA-F_]+|[.](inf|Inf|INF|nan|NaN|NAN))$/ ||
    text ~ /^[0-9][0-9][0-9][0-9]-[0-9][0-9]?-[0-9][0-9]?(([Tt]|[ \t]+)[0-9]+:[0-9]+:[0-9.]+[ \t]*(Z|[-+][0-9:]+)?)?$/
}
function block(text, margin,   lines, n, i) {
  n = split(text, lines, "\n")
  if (lines[n] == "") n--
  for (i = 1; i <= n; i++) if (lines[i] != "") lines[i] = margin lines[i]
  return (text ~ /\n$/ ? "|" : "|-") "\n" joined(lines, 1, n, "\n")
}
function main(   text, is_plain) {
  text = A[1]
  is_plain = text !~ /[\001-\010\013-\037\177]/
  if (is_plain && text ~ /\n/ && text !~ /^[ \t\n]|[ \t\n]\n$|[ \t]$|(^|\n)(%|---|[.][.][.])/) return give(block(text, A[2]))
  if (is_plain && text != "" && !is_retyped(text) && !index(" \t,[]{}#&*!|>\"%@`" Q, substr(text, 1, 1)) &&
    text !~ /\n|^[?-]([ \t]|$)|:[ \t]|[ \t]#|[ \t:]$|^(---|[.][.][.])/) return give(text)
  give(is_plain && text ~ /"/ && text !~ /\n/ && !index(text, Q) ? Q text Q : "\"" json(text) "\"")
}
