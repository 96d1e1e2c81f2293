# Edits a file's text as src/operations/edit/edit-text.ts does, and a test holds both to the same bytes.
# A[1] names a file that holds the text and one more newline. Then come pairs of a name and a text, which end up in
# GIVEN. The text's lines are TEXT[1] to TEXT[COUNT], each with its ENDS. The answer is the new text.
function main(   at, text, mark) {
  for (at = 2; at < N; at += 2) GIVEN[A[at]] = A[at + 1] ""
  IS_ABSENT = GIVEN["state"] == "absent"
  text = read_text(A[1])
  if (substr(text, 1, 3) == "\357\273\277") { mark = substr(text, 1, 3); text = substr(text, 4) }
  if (GIVEN["form"] == "replace") { give(mark replace_matches(text)); return }
  COUNT = split_lines(text, TEXT, ENDS)
  NEW_END = COUNT && ENDS[1] != "" ? ENDS[1] : "\n"
  if (GIVEN["form"] == "line") edit_line()
  else if (GIVEN["form"] == "block") edit_block()
  else edit_ini()
  give(mark joined_lines())
}

function read_text(file,   line, lines, count) {
  RS = "\n"
  while ((getline line <file) > 0) lines[++count] = line ""
  return joined(lines, 1, count + 0, "\n")
}
function split_lines(text, texts, ends,   count, at) {
  count = split(text, texts, "\n")
  for (at = 1; at <= count; at++) {
    texts[at] = texts[at] ""
    ends[at] = at == count ? "" : texts[at] ~ /\r$/ ? "\r\n" : "\n"
    if (ends[at] == "\r\n") texts[at] = substr(texts[at], 1, length(texts[at]) - 1)
  }
  return count - (count && texts[count] == "")
}

# No line moves. One is marked as GONE, and new ones wait in ADDED for the line that they follow, or for line 0.
function add_after(at, text) {
  if (at && ENDS[at] == "") ENDS[at] = NEW_END
  ADDED[at] = ADDED[at] text NEW_END
}
function joined_lines(   at, lines) {
  for (at = 0; at <= COUNT; at++) lines[at] = (at && !(at in GONE) ? TEXT[at] ENDS[at] : "") ADDED[at]
  return joined(lines, 0, COUNT, "")
}

function one_line(name, fallback,   line) {
  if (!(name in GIVEN)) return fallback
  line = GIVEN[name]
  sub(/\r?\n$/, "", line)
  if (line ~ /[\r\n]/) refuse("`" name "` has several lines", "for several lines, use `block`")
  if (line == "" && name != "value") refuse("`" name "` is empty")
  return line
}

# The compiler leaves the code unit 64976 + N where value N stands in a pattern. The value's units are kept apart from
# the text's, below 0.
function load_pattern(name,   pc, number, count, unit, at) {
  split("", OP)
  load(GIVEN[name])
  for (pc = 0; pc in OP; pc++) {
    number = X[pc] - 64976
    if (OP[pc] != "set" || RANGES[pc] != 3 || X[pc] != Y[pc] || !(("value_" number) in GIVEN)) continue
    count = units(GIVEN["value_" number], unit)
    LOWEST_UNIT -= count + 1
    for (at = 0; at < count; at++) U[LOWEST_UNIT + at] = unit[at]
    OP[pc] = "value"; X[pc] = LOWEST_UNIT; Y[pc] = count
  }
}
function matches(text) { SIZE = units(text, U); return find(0) }

function edit_line(   line, at, found) {
  line = one_line("line")
  if ("match" in GIVEN) load_pattern("match")
  for (at = COUNT; at >= 1 && (IS_ABSENT || !found); at--)
    if (("line" in GIVEN) && TEXT[at] == line || ("match" in GIVEN) && matches(TEXT[at])) {
      found = at
      if (IS_ABSENT) GONE[at] = 1
    }
  if (IS_ABSENT) return
  if (found) TEXT[found] = line
  else add_after(place_for_new(), line)
}
# The line that a new one is to follow.
function place_for_new(   at) {
  if ("after" in GIVEN) {
    load_pattern("after")
    for (at = COUNT; at >= 1; at--) if (matches(TEXT[at])) return at
  }
  if ("before" in GIVEN) {
    load_pattern("before")
    for (at = 1; at <= COUNT; at++) if (matches(TEXT[at])) return at - 1
  }
  return COUNT
}

function marker_line(word, marker, comment,   space) {
  space = index(comment " ", " ")
  return substr(comment, 1, space - 1) " " word " " marker substr(comment, space)
}
function edit_block(   marker, comment, opening, closing, wanted, ends, size, at, first, last, count) {
  marker = one_line("marker", "scc"); comment = one_line("comment", "#")
  opening = marker_line("BEGIN", marker, comment); closing = marker_line("END", marker, comment)
  if ("block" in GIVEN) {
    size = split_lines(GIVEN["block"], wanted, ends)
    if (joined(wanted, 1, size, "") == "") refuse("`block` is empty")
    for (at = 1; at <= size; at++) if (wanted[at] == opening || wanted[at] == closing) refuse("`block` holds its own marker")
  }
  for (at = 1; at <= COUNT; at++) {
    if (TEXT[at] == opening) { first = at; count++ }
    if (TEXT[at] == closing) { last = at; count++ }
  }
  if (count && (count != 2 || !first || last < first))
    refuse("it must have \"" opening "\" and then \"" closing "\", once each", "put the markers right by hand")
  if (IS_ABSENT) { for (at = first; count && at <= last; at++) GONE[at] = 1 }
  else if (!count) add_after(place_for_new(), opening NEW_END joined(wanted, 1, size, NEW_END) NEW_END closing)
  else if (joined(TEXT, first + 1, last - 1, "\n") != joined(wanted, 1, size, "\n")) {
    for (at = first + 1; at < last; at++) GONE[at] = 1
    add_after(first, joined(wanted, 1, size, NEW_END))
  }
}

function replace_matches(text,   is_crlf, from, done, parts, count) {
  is_crlf = !("speaks_of_cr" in GIVEN) && index(text, "\r\n") && text !~ /^\n/ && text !~ /[^\r]\n/
  if (is_crlf) text = without_carriage_returns(text)
  load_pattern("replace")
  SIZE = units(text, U)
  for (from = done = count = 0; find(from); from = after_match()) {
    expect_whole_characters()
    parts[++count] = piece(U, done, SLOT[0]) substituted(GIVEN["with"])
    done = SLOT[1]
  }
  text = joined(parts, 1, count, "") piece(U, done, SIZE)
  return is_crlf ? replaced(text, "\n", "\r\n") : text
}
function expect_whole_characters(   slot) {
  for (slot = 0; slot < 2 * GROUPS + 2; slot++)
    if (SLOT[slot] > 0 && is_pair(U, SLOT[slot] - 1, SIZE))
      refuse("`replace` matches half of a character", "an emoji counts as two, so match it with .+ and not .")
}
function without_carriage_returns(text) { gsub(/\r\n/, "\n", text); return text }

function trimmed(text) { sub(/^[ \t]+/, "", text); sub(/[ \t]+$/, "", text); return text }
# Gives each line its SECTION, and one that sets a key its KEY and its START, which is all before the value.
function read_ini(   at, text, section, sign) {
  for (at = 1; at <= COUNT; at++) {
    text = TEXT[at]
    if (text ~ /^[ \t]*\[[^]]*\][ \t]*([#;]|$)/) {
      section = trimmed(substr(text, index(text, "[") + 1, index(text, "]") - index(text, "[") - 1))
      IS_HEADER[at] = 1
    } else if (text !~ /^[ \t]*([#;]|$)/) {
      sign = index(text, "=") ? index(text, "=") : index(text, ":")
      KEY[at] = trimmed(sign ? substr(text, 1, sign - 1) : text)
      if (sign) START[at] = substr(text, 1, sign + (match(substr(text, sign + 1), /^[ \t]+/) ? RLENGTH : 0))
      if (SEPARATOR == "" && index(text, "=")) SEPARATOR = START[at] ~ /[ \t]=/ ? " = " : "="
    }
    SECTION[at] = section ""
  }
  if (SEPARATOR == "") SEPARATOR = " = "
}
function edit_ini(   section, key, value, at, found) {
  section = one_line("section"); key = one_line("key"); value = trimmed(one_line("value"))
  if (index(section, "]") || trimmed(section) ~ /^\[/ || section != "" && trimmed(section) == "")
    refuse("\"" section "\" cannot be a section", "write its name without brackets")
  if (trimmed(key) ~ /^[[#;]/ || index(key, "=") || key != "" && trimmed(key) == "") refuse("\"" key "\" cannot be a key")
  section = trimmed(section) ""; key = trimmed(key) ""
  read_ini()
  for (at = 1; at <= COUNT; at++)
    if (SECTION[at] == section && (key == "" || (at in KEY) && KEY[at] == key)) {
      found = at
      if (IS_ABSENT) GONE[at] = 1
    }
  if (IS_ABSENT) return
  if (!found) add_key(section, key SEPARATOR value)
  else if (!(found in START)) TEXT[found] = TEXT[found] (value == "" ? "" : SEPARATOR value)
  else if (trimmed(substr(TEXT[found], length(START[found]) + 1)) "" != value "") TEXT[found] = START[found] value
}
function add_key(section, text,   at, last, last_of_part) {
  for (at = 1; at <= COUNT; at++) {
    if (SECTION[at] != section) continue
    last_of_part = at
    if ((at in IS_HEADER) || (at in KEY)) last = at
  }
  if (last || section == "") add_after(last ? last : last_of_part + 0, text)
  else add_after(COUNT, (COUNT && trimmed(TEXT[COUNT]) != "" ? NEW_END : "") "[" section "]" NEW_END text)
}
