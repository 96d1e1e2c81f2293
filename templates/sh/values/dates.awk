# The date tokens of {now:FORMAT}, and the specifiers of Rust's chrono, from the fields that `date` printed.
function pairs(text, table,   parts, n, i) {
  n = split(text, parts, "|")
  for (i = 1; i < n; i += 2) table[parts[i]] = parts[i + 1]
}
function number(name, value, width) { FIELD[name] = sprintf("%.0f", value); WIDTH[name] = width }
function read_fields(text,   d, names, digits) {
  split(text, d, " ")
  MILLI = d[15] ~ /^[0-9][0-9][0-9]/ ? substr(d[15], 1, 3) : "000"
  number("s", d[1], 1); number("Y", d[3], 4); number("C", int(d[3] / 100), 2); number("y", d[3] % 100, 2)
  number("m", d[4], 2); number("q", int((d[4] + 2) / 3), 1); number("d", d[5], 2); number("H", d[6], 2)
  number("I", (d[6] + 11) % 12 + 1, 2); number("M", d[7], 2); number("S", d[8], 2); number("w", d[9], 1)
  number("u", (d[9] + 6) % 7 + 1, 1); number("j", d[10], 3); number("U", d[11], 2); number("W", d[12], 2)
  number("G", d[13], 4); number("g", d[13] % 100, 2); number("V", d[14], 2)
  split("January February March April May June July August September October November December", names, " ")
  FIELD["B"] = names[FIELD["m"]]; FIELD["b"] = substr(FIELD["B"], 1, 3)
  split("Sunday Monday Tuesday Wednesday Thursday Friday Saturday", names, " ")
  FIELD["A"] = names[d[9] + 1]; FIELD["a"] = substr(FIELD["A"], 1, 3)
  FIELD["p"] = FIELD["H"] + 0 < 12 ? "AM" : "PM"; FIELD["P"] = tolower(FIELD["p"])
  FIELD["f"] = MILLI "000000"; FIELD[".f"] = MILLI == "000" ? "" : "." MILLI; FIELD["%"] = "%"
  for (digits = 3; digits <= 9; digits += 3) FIELD["." digits "f"] = "." (FIELD[digits "f"] = substr(FIELD["f"], 1, digits))
  FIELD["z"] = d[2] ""; FIELD[":::z"] = substr(d[2], 1, 3); FIELD[":z"] = substr(d[2], 1, 3) ":" substr(d[2], 4)
}
function specifier(written,   flag, name, text) {
  flag = written ~ /^%[-_0]./ ? substr(written, 2, 1) : ""
  name = substr(written, 2 + length(flag))
  if (name in SHORT) return formatted(flag == "" ? SHORT[name] : replaced(SHORT[name], "_", flag))
  if (!(name in FIELD)) return written
  for (text = FIELD[name]; flag != "-" && length(text) < WIDTH[name] + 0; ) text = (flag == "_" ? " " : "0") text
  return text
}
function formatted(format,   done, written) {
  while (match(format, /%[-_0]?([.]?[369]?f|:*z|.)/)) {
    done = done substr(format, 1, RSTART - 1); written = substr(format, RSTART, RLENGTH)
    format = substr(format, RSTART + RLENGTH)
    done = done specifier(written)
  }
  return done format
}
function main(   format, done, tokens) {
  read_fields(A[3]); format = A[2]
  pairs("D|%m/%d/%y|x|%D|F|%Y-%m-%d|v|%e-%b-%Y|R|%H:%M|T|%R:%S|X|%T|r|%I:%M:%S %p|c|%a %b %e %T %Y|h|%b|k|%_H|l|%_I|" \
    "e|%_d|Z|%:z|::z|%:z:00|+|%FT%T%.f%:z|t|\t|n|\n", SHORT)
  if (A[1] == "strftime") return give("s" formatted(format))
  if (format ~ /^epoch(_ms)?$/) return give("s" FIELD["s"] (format == "epoch" ? "" : MILLI))
  pairs("YYYY|%Y|YY|%y|MM|%m|DD|%d|HH|%H|hh|%I|mm|%M|ss|%S|SSS|%3f|Z|%:z", tokens)
  while (match(format, /YYYY|YY|MM|DD|HH|hh|mm|ss|SSS|Z/)) {
    done = done substr(format, 1, RSTART - 1) specifier(tokens[substr(format, RSTART, RLENGTH)])
    format = substr(format, RSTART + RLENGTH)
  }
  give("s" done format)
}
