# Prints assignments: an answer's headers as the words of a table, the character set of its body unless that is UTF-8,
# and its encodings.

# As `quote` does it, since `table_put` looks for a key by that spelling.
function quoted(text,   done, at) {
  for (; (at = index(text, "'")); text = substr(text, at + 1)) done = done substr(text, 1, at - 1) "'\\''"
  return "'" done text "'"
}
function trimmed(text) { gsub(/^[ \t]+|[ \t]+$/, "", text); return text }
# Servers mean by these names the larger sets that browsers use for them.
function name_for_iconv(charset) {
  if (charset ~ /^utf-?8$/) return ""
  if (charset ~ /^(iso[-_]?8859-?1|latin1|l1|(us-)?ascii|(x-)?cp1252)$/) return "windows-1252"
  if (charset ~ /^(iso-8859-9|latin5)$/) return "windows-1254"
  if (charset ~ /^(shift[-_]jis|(x-)?sjis|windows-31j)$/) return "cp932"
  if (charset ~ /^(gb2312|(x-)?gbk)$/) return "gb18030"
  return charset ~ /^(euc-kr|ks_c_5601-1987)$/ ? "cp949" : charset
}
# The known ones, in the order in which they are undone.
function encodings(header,   listed, at, known) {
  for (at = split(tolower(header), listed, /[ \t,]+/); at > 0; at--)
    if (listed[at] ~ /^((x-)?gzip|deflate|br)$/) known = known " " listed[at]
  return known
}
BEGIN {
  # Of these, only the first counts, as in Node.
  single = " age authorization content-length content-type etag expires from host if-modified-since" \
    " if-unmodified-since last-modified location max-forwards proxy-authorization referer retry-after server user-agent "
}
/^[ \t]/ { values[name] = values[name] " " trimmed($0); next }
(at = index($0, ":")) {
  name = tolower(substr($0, 1, at - 1))
  value = trimmed(substr($0, at + 1))
  if (!(name in values)) { names[++count] = name; values[name] = value }
  else if (!index(single, " " name " "))
    values[name] = values[name] (name == "set-cookie" ? "\n" : name == "cookie" ? "; " : ", ") value
}
END {
  for (i = 1; i <= count; i++) table = table " " quoted(names[i]) " " quoted("s" values[names[i]])
  type = tolower(values["content-type"])
  if (match(type, /charset="?[a-z0-9][a-z0-9_-]*/)) charset = substr(type, RSTART + 8, RLENGTH - 8)
  sub(/^"/, "", charset)
  print "_table=" quoted(table) " _charset=" name_for_iconv(charset) " _encodings=" quoted(encodings(values["content-encoding"]))
}
