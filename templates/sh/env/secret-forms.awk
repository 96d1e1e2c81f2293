# The ways in which a secret turns up in output.
function form(text) { if (text != "" && !SEEN[text]++) FORMS[++COUNT] = text }
function long_form(text) { if (length(text) >= 6) form(text) }
function trimmed(text) { gsub(/^[ \t-\r]+|[ \t-\r]+$/, "", text); return text }
function escaped(text, special,   letters, count, i) {
  count = split(text, letters, "")
  for (i = 1; i <= count; i++) if (index(special, letters[i])) letters[i] = "\\" letters[i]
  return joined(letters, 1, count, "")
}
# As bash's `set -x` shows it inside $'...'. Bytes from `highest` on stay as they are.
function traced(text, highest,   letters, count, i, code, at) {
  count = split(text, letters, "")
  for (i = 1; i <= count; i++) {
    code = ORD[letters[i]]; at = index("\007\010\t\n\013\014\r\033\\" Q, letters[i])
    if (at) letters[i] = "\\" substr("abtnvfrE\\" Q, at, 1)
    else if (code < 32 || (code > 126 && code < highest)) letters[i] = sprintf("\\%03o", code)
  }
  return joined(letters, 1, count, "")
}
# As it shows a pattern in [[ ]], with a backslash before each character.
function traced_pattern(text,   letters, count, i) {
  count = split(text, letters, "")
  for (i = 1; i <= count; i++) if (ORD[letters[i]] < 128 || ORD[letters[i]] > 191) letters[i] = "\\" letters[i]
  return joined(letters, 1, count, "")
}
# As it stands in an XML or HTML file, with the quotes as they are, as numbers and by name.
function markup_forms(text) {
  text = replaced(replaced(replaced(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;")
  form(text)
  form(replaced(replaced(text, "\"", "&#34;"), Q, "&#39;")); form(replaced(replaced(text, "\"", "&quot;"), Q, "&apos;"))
  form(replaced(replaced(text, "\"", "&quot;"), Q, "&#x27;"))
}
function wrapped(text,   at) {
  form(text)
  for (at = 1; at <= length(text); at += 76) long_form(substr(text, at, 76))
  for (at = 1; at <= length(text); at += 64) long_form(substr(text, at, 64))
}
function base64_forms(text,   shift, from) {
  wrapped(base64(text)); wrapped(base64(text "\n"))
  # Inside longer data, these are the characters that the secret alone decides.
  for (shift = 0; shift < 3; shift++) {
    from = shift + (shift > 0)
    long_form(substr(base64(substr("  ", 1, shift) text), from + 1, int((shift + length(text)) * 4 / 3) - from))
  }
}
function main(   text, lines, count, i) {
  text = trimmed(A[1])
  if (text == "") return give("l")
  form(text)
  count = split(text, lines, "[\r\n]+")
  for (i = 1; i <= count; i++)
    if (length(trimmed(lines[i])) >= 4 && lines[i] ~ /[A-Za-z0-9]|[^\t-~]/) form(trimmed(lines[i]))
  form(json(text)); form(json(text, 1))
  form(replaced(text, Q, Q "\\" Q Q)); form(replaced(text, Q, Q "\"" Q "\"" Q)); form(replaced(text, Q, Q Q))
  form(escaped(text, "\"$`\\")); form(escaped(text, " !\"$&()*,;<>?[\\]^`{|}" Q))
  form(traced(text, 128)); form(traced(text, 256)); form(traced_pattern(text))
  markup_forms(text)
  form(percent(text, "-_.!~*()" Q)); form(percent(text, "-_.~")); form(percent(text, "-_.!~*();/?:@&=+$,#" Q))
  form(replaced(percent(text, "-_.* "), " ", "+"))
  # Jinja's `urlencode`, of a text and of a dict.
  form(percent(text, "-_.~/")); form(replaced(percent(text, "-_.~ "), " ", "+"))
  # As the `http` action tidies a URL, in its path and in its query.
  form(percent(replaced(text, "\\", "/"), "!#$%&()*+,-./:;=?@[]^_|~" Q)); form(percent(text, "!#$%&()*+,-./:;=?@[\\]^_`{|}~"))
  base64_forms(text); base64_forms(A[1])
  give(listed(FORMS, COUNT))
}
