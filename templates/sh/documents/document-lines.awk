# The reading position in a document of some FORMAT. REST is what is left of line number LINE, and HERE is its place.
# A program that reads documents defines two functions:
#   plain_scalar(spelling)         gives the value of a word without quotes
#   repeated_key(earlier, later)   is told of two entries with one key
# It sets IS_LENIENT to accept small slips whose meaning is plain. Variable files in use have them.
function open_document(name, content) {
  DOCUMENT = name
  NESTING = 0
  LINE_COUNT = split(content, LINES, "\n")
  LINES[LINE_COUNT + 1] = ""
  go_to_line(0)
}

function go_to_line(number) {
  LINE = number
  REST = LINES[number] ""
  UNREAD_PIECES = 0
  if (number <= LINE_COUNT) HERE = DOCUMENT ":" number
}

# Passes over empty lines and comments.
function go_to_content() {
  go_to_line(LINE + 1)
  while (LINE <= LINE_COUNT && REST ~ /^[ \t]*$|^[ \t]*#/) go_to_line(LINE + 1)
}

function leading_spaces(line) {
  return match(line, /^ +/) ? RLENGTH : 0
}

function advance(count) {
  REST = substr(REST, count + 1)
  if (REST == "" && UNREAD_PIECES) REST = PIECES[PIECE_COUNT - --UNREAD_PIECES]
}

function takes(character) {
  if (substr(REST, 1, 1) != character) return 0
  advance(1)
  return 1
}

function skip_blanks() {
  if (!match(REST, /^[ \t]+/)) return 0
  advance(RLENGTH)
  return 1
}

# Whether only blanks and a comment are left. In YAML a comment needs a blank before it.
function is_at_line_end() {
  return REST ~ /^[ \t]*$|^[ \t]+#/ || ((FORMAT == "TOML" || IS_LENIENT) && REST ~ /^#/)
}

# Each `advance` copies REST, which would take quadratic time where a whole document is one line, as JSON may be.
# So between brackets REST holds a long line only up to its next comma.
function cut_at_commas(   i) {
  if (length(REST) < 1000) return
  PIECE_COUNT = split(REST, PIECES, ",")
  for (i = 1; i < PIECE_COUNT; i++) PIECES[i] = PIECES[i] ","
  REST = PIECES[1] ""
  UNREAD_PIECES = PIECE_COUNT - 1
}

function join_cut_line() {
  REST = REST joined(PIECES, PIECE_COUNT - UNREAD_PIECES + 1, PIECE_COUNT, "")
  UNREAD_PIECES = 0
}

# Gives a new list or table. Its reader lowers NESTING again.
function open_collection(kind) {
  # Some awks have a small stack.
  if (++NESTING > 50)
    stop_at(HERE, "this value is past the limit of 50 levels for a shell bundle",
      "flatten it, or build with --target node")
  return new_value(kind)
}

function add_entry(table, name, value, place, is_quoted,   entry) {
  entry = new_entry(name, value, place)
  if (is_quoted) HAS_QUOTED_KEY[entry] = 1
  if (entry_at(table, name)) repeated_key(entry_at(table, name), entry)
  set_entry(table, entry)
}

function stop_at(place, message, help) {
  refuse(place ": " message, help)
}

function unreadable(help) {
  # Text pasted from a web page looks right and is not.
  if (index(LINES[LINE - 1] LINES[LINE], "\302\240"))
    help = "this line or the one above holds a no-break space; type a plain space there"
  if (help == "") help = "check this line, and write it more plainly, or build the scenario with --target node"
  stop_at(HERE, "a shell bundle cannot read this " FORMAT, help)
}

function refuse_vault(place) {
  stop_at(place, "a shell bundle cannot open Ansible Vault data, since openssl takes a key only as an argument",
    "use a Node bundle, built with --target node, and give it --vault-password-file")
}
