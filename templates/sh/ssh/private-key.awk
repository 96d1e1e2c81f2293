# Lays a private key out again. CI variables and chat windows turn its line ends into spaces or `\n`, or drop them.
{ text = text " " $0 }
END {
  gsub(/\\[rn]|[\r\t]/, " ", text)
  if (!match(text, /-----BEGIN [A-Z ]*PRIVATE KEY-----/)) exit 1
  kind = substr(text, RSTART + 11, RLENGTH - 11)
  text = substr(text, RSTART + RLENGTH)
  if (!index(text, "-----END " kind)) exit 1
  text = substr(text, 1, index(text, "-----END " kind) - 1)
  print "-----BEGIN " kind
  if (match(text, /DEK-Info: ?[A-Z0-9-]+,[0-9A-F]+/)) {
    print "Proc-Type: 4,ENCRYPTED\n" substr(text, RSTART, RLENGTH) "\n"
    text = substr(text, RSTART + RLENGTH)
  }
  gsub(/ /, "", text)
  for (at = 1; at <= length(text); at += 64) print substr(text, at, 64)
  print "-----END " kind
}
