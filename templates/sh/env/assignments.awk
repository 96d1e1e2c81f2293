# Lines of NAME=value. A[1] is the file, A[2] its name, and the rest the environment. TEXT is what is left to read.
function open_file(   i, at) {
  TEXT = WHOLE = decoded(A[1], A[2])
  NO_BREAK_SPACE = "\302\240"; BLANK = "[ \t]|" NO_BREAK_SPACE; BLANKS = "(" BLANK ")*"
  for (i = 3; i <= N; i++) {
    if ((at = index(A[i], "="))) KNOWN[substr(A[i], 1, at - 1)] = substr(A[i], at + 1)
    else delete KNOWN[A[i]]
  }
}
# If TEXT starts with a match, moves that to TAKEN.
function take(regex) {
  if (!match(TEXT, "^(" regex ")")) return 0
  TAKEN = substr(TEXT, 1, RLENGTH); TEXT = substr(TEXT, RLENGTH + 1)
  return 1
}
function ends_line() { return take("[ \t]*(#[^\n]*)?\n") || take("[ \t]*(#[^\n]*)?$") }
# Fails at the current line, or at the one where `left` characters were still unread.
function stop(message, help, left,   read, lines, line) {
  read = substr(WHOLE, 1, length(WHOLE) - (left ? left : length(TEXT)))
  line = split("." read, lines, "\n"); split(WHOLE, lines, "\n")
  # Text pasted from a web page looks right and is not.
  if (index(lines[line - 1] lines[line], NO_BREAK_SPACE))
    help = "this line or the one above holds a no-break space; type a plain space there"
  refuse(A[2] ":" line ": " message, help)
}
# Reads what follows ${. Inside a default that is not used, a name need not be set.
function reference(is_quoted, is_unused,   name, operator, needs, fallback, literal) {
  literal = "for a literal ${, put the value in single quotes"
  name = take("[A-Za-z_][A-Za-z0-9_]*") ? TAKEN : ""
  operator = FALLBACKS < 32 && take(":?-") ? TAKEN : ""
  needs = !(name in KNOWN) || (KNOWN[name] == "" && operator == ":-")
  if (operator != "") { FALLBACKS++; fallback = read_until("[}\n]", is_quoted, is_unused || !needs); FALLBACKS-- }
  if (name == "" || !take("[}]")) stop("expected ${NAME} or ${NAME:-default}", literal)
  if (needs && operator == "" && !is_unused)
    stop("${" name "} is not set", "set it, or write ${" name ":-} if it may be empty; " literal)
  return needs ? fallback : KNOWN[name]
}
function read_until(end, is_quoted, is_unused,   value, letter) {
  while (TEXT != "" && !match(TEXT, "^(" end ")")) {
    if (take(is_quoted ? "\\\\([nrt\n\"$`]|\\\\)" : "\\\\[$]")) {
      letter = substr(TAKEN, 2)
      value = value (letter == "n" ? "\n" : letter == "r" ? "\r" : letter == "t" ? "\t" : letter == "\n" ? "" : letter)
    } else if (take("[$][{]")) value = value reference(is_quoted, is_unused)
    else if (take("[A-Za-z0-9_]+")) value = value TAKEN
    else { value = value substr(TEXT, 1, 1); TEXT = substr(TEXT, 2) }
  }
  return value
}
function assigned_value(   value, opening, start) {
  if (take("[ \t]+#[^\n]*")) return ""
  take(BLANKS)
  # Backticks quote only a whole value; anywhere else they are text.
  if (match(TEXT "\n", /^`[^`]*`([ \t]*\n|[ \t]+#)/) && take("`[^`]*`")) {
    value = substr(TAKEN, 2, length(TAKEN) - 2); ends_line()
    return value
  }
  if (!match(TEXT, "^[\"" Q "]")) return read_until(BLANKS "\n|" BLANKS "$|" BLANKS "[ \t]#")
  for (start = length(TEXT); take("\\\\?" Q "|\""); ) {
    opening = TAKEN
    if (length(opening) == 2) { value = value Q; continue }
    if (opening == "\"") value = value read_until("\"", 1)
    else if (take("[^" Q "]+")) value = value TAKEN
    if (!take(opening)) stop("the " opening " that opens this value is never closed", "", start)
  }
  if (!ends_line())
    stop("there is more text after the quote that closes this value", "inside \"…\" write a quote as \\\"", start)
  return value
}
function read_assignments(names,   exported, name, count) {
  for (count = 0; take("(" BLANK "|\n)*") && TEXT != ""; ) {
    if (ends_line()) continue
    exported = TEXT ~ /^export[ \t]+[^ \t=]/ && take("export[ \t]+")
    name = take(names) ? TAKEN : ""
    if (name != "" && exported && ends_line()) continue
    if (name == "" || !take(BLANKS "="))
      stop("expected NAME=value",
        "A name holds letters, digits and _. Start a comment with #, and put a value of several lines in quotes.")
    VALUE[++count] = assigned_value() ""; NAME[count] = name; KNOWN[name] = VALUE[count]
  }
  return count
}
function env_words(   count, i, words) {
  open_file()
  count = read_assignments("[A-Za-z_][A-Za-z0-9_]*")
  for (i = 1; i <= count; i++) words = words " " quoted(NAME[i] "=" VALUE[i])
  return words
}
