# Gives the milliseconds of A[1], which is seconds or a text such as 1h30m; nothing if it is neither.
function main(   text, total, part) {
  text = A[1]
  gsub(/^[ \t\r\n]+|[ \t\r\n]+$/, "", text)
  if (text ~ /^[+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?$/) total = text * 1000
  else do {
    if (!match(text, /^[0-9]+([.][0-9]+)? ?(ms|[smhd]) ?/)) return give("")
    part = substr(text, 1, RLENGTH); text = substr(text, RLENGTH + 1)
    total += part * (part ~ /ms/ ? 1 : part ~ /s/ ? 1000 : part ~ /m/ ? 60000 : part ~ /h/ ? 3600000 : 86400000)
  } while (text != "")
  give(sprintf("%.0f", total + 0.0001))
}
