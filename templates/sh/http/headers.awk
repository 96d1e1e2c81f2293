# Prints assignments: an answer's headers as the words of a table, and the character set of its body unless that is UTF-8.
function quoted(text) { gsub(/'/, "'\"'\"'", text); return "'" text "'" }
{
  at = index($0, ":")
  name = tolower(substr($0, 3, at - 3))
  value = substr($0, at + 1)
  gsub(/^[ \t]+|[ \t]+$/, "", value)
  if (name in values) values[name] = values[name] (name == "set-cookie" ? "\n" : ", ") value
  else { names[++count] = name; values[name] = value }
}
END {
  for (i = 1; i <= count; i++) table = table " " quoted(names[i]) " " quoted("s" values[names[i]])
  type = tolower(values["content-type"])
  if (match(type, /charset="?[a-z0-9][a-z0-9_-]*/)) charset = substr(type, RSTART + 8, RLENGTH - 8)
  sub(/^"/, "", charset)
  if (charset ~ /^(iso-8859-1|latin1|us-ascii)$/) charset = "windows-1252"
  print "_table=" quoted(table) " _charset=" (charset ~ /^utf-?8$/ ? "" : charset)
}
