# Gives the URL A[1] in the form that Node's URL parser gives it, so that both targets send and report the same. For
# anything but an http or https URL it gives nothing.
function encoded(text, special,   bytes, count, i) {
  count = split(text, bytes, "")
  for (i = 1; i <= count; i++)
    if (ORD[bytes[i]] > 126 || index(" \"<>" special, bytes[i])) bytes[i] = sprintf("%%%02X", ORD[bytes[i]])
  return joined(bytes, 1, count, "")
}
# Takes the end off REST, from the first of these characters.
function cut_from(characters,   end) {
  if (!match(REST, "[" characters "]")) return ""
  end = substr(REST, RSTART); REST = substr(REST, 1, RSTART - 1)
  return end
}
function without_dots(path,   names, count, i, dots, kept, n) {
  count = split(path, names, "/"); n = 0
  for (i = 2; i <= count; i++) {
    dots = names[i]; gsub(/%2[eE]/, ".", dots)
    if (dots == ".." && n > 0) n--
    if (dots != "." && dots != "..") kept[++n] = names[i]
    else if (i == count) kept[++n] = ""
  }
  return "/" joined(kept, 1, n, "/")
}
function main(   scheme, fragment, query, path, login, port) {
  if (!match(tolower(A[1]), "^https?://") || A[1] ~ /[\001-\037\177]/) return give("")
  scheme = tolower(substr(A[1], 1, RLENGTH)); REST = substr(A[1], RLENGTH + 1)
  fragment = cut_from("#"); query = cut_from("?")
  REST = replaced(REST, "\\", "/"); path = cut_from("/")
  if (match(REST, /.*@/)) { login = substr(REST, 1, RLENGTH - 1); REST = substr(REST, RLENGTH + 1) }
  if (match(REST, /:[0-9]*$/)) { port = substr(REST, RSTART + 1); REST = substr(REST, 1, RSTART - 1) }
  if (REST == "" || REST ~ /[ <>^|]/ || (REST ~ /:/ && REST !~ /^\[.*\]$/) || port + 0 > 65535) return give("")
  port = port == "" || port + 0 == (scheme == "http://" ? 80 : 443) ? "" : ":" (port + 0)
  login = login == "" || login == ":" ? "" : encoded(login, "@;[]") "@"
  give(scheme login tolower(REST) port without_dots(encoded(path, "`{}")) encoded(query, Q) encoded(fragment, "`"))
}
