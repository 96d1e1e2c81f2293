# The values of YAML that hold no further blocks: words, quoted text, brackets, and text of several lines.
function yaml_leaf(outer,   value) {
  if (REST ~ /^!vault/) refuse_vault(HERE)
  if (REST ~ /^!unsafe[ \t]/ && IS_ANSIBLE_YAML) return unsafe_text(outer)
  if (REST ~ /^[|>]/) value = block_text(outer)
  else if (is_at_bracket()) value = bracketed_value(IS_LENIENT ? -1 : outer)
  else if (is_at_quote()) value = new_value("text", quoted_text())
  else value = plain_scalar(plain_words())
  return end_leaf(value)
}

function end_leaf(value) {
  if (!is_at_line_end()) unreadable("put the whole value in quotes")
  next_yaml_line()
  return value
}

# Ansible fills no Jinja into such text.
function unsafe_text(outer,   value) {
  advance(length("!unsafe"))
  skip_blanks()
  if (REST ~ /^[|>]/) value = block_text(outer)
  else value = new_value("text", is_at_quote() ? quoted_text() : plain_words())
  IS_UNSAFE[value] = 1
  return end_leaf(value)
}

function can_start_plain(words) {
  return words ~ /^[^][{},#&*!|>'"%@` \t]/ && words !~ /^[-?:]([ \t]|$)/
}

function plain_words(   words) {
  if (REST ~ /^[&*!]/) unreadable("it takes no anchor, alias or tag: write the value out, or build with --target node")
  if (!can_start_plain(REST) && !(IS_LENIENT && REST ~ /^[]},]/)) unreadable()
  words = match(REST, /:([ \t]|$)|[ \t]#/) ? substr(REST, 1, RSTART - 1) : REST
  sub(/[ \t]+$/, "", words)
  advance(length(words))
  return words
}

function plain_key(words) {
  if (words == "<<") unreadable("it merges no tables: write the keys out, or build with --target node")
  return IS_ANSIBLE_YAML && words ~ /^[-+.0-9]/ ? SPELLING[plain_scalar(words)] : words
}

# Text under `|` keeps its lines, and under `>` is one paragraph. After `-` it has no last newline.
function block_text(outer,   place, style, ending, lines, count, i) {
  place = HERE
  style = substr(REST, 1, 1)
  advance(1)
  ending = takes("-") ? "" : "\n"
  if (!is_at_line_end() || outer < 0) unreadable()
  count = block_lines(outer, lines)
  for (i = 1; style == ">" && i <= count; i++)
    if (lines[i] !~ /^[^ \t]/) unreadable("write text with empty or indented lines under |")
  return new_value("text", joined(lines, 1, count, style == ">" ? " " : "\n") ending, place)
}

# Gives how many lines there are, without the empty ones at the end, and stops at the end of the last line.
function block_lines(outer, lines,   indent, count, line) {
  indent = leading_spaces(LINES[LINE + 1])
  if (indent <= outer || LINES[LINE + 1] ~ /^[ \t]*$/) unreadable()
  while (LINE < LINE_COUNT) {
    line = LINES[LINE + 1]
    if (leading_spaces(line) < indent && line !~ /^ *$/) break
    go_to_line(LINE + 1)
    lines[++count] = substr(line, indent + 1)
  }
  while (lines[count] == "") count--
  if (!IS_LENIENT && (lines[count] ~ /^[ \t]+$/ || LINES[LINE + 1] ~ /^ *\t/))
    unreadable("remove the blanks after this text")
  REST = ""
  return count
}
