# Splits as Python's `shlex` does, which is how Ansible reads a host's line and ssh's arguments.
# Fills `words` and gives how many there are, or -1 if a quote is open. IS_WORD_CUT says whether a comment begins
# right after the last.
function split_words(line, words,   count, is_in_word, part) {
  count = 0
  while (line != "" && line !~ /^#/) {
    if (!match(line, /^([ \t\n]+|[^ \t\n#"'\\]+|\\.?|'[^']*'|"([^"\\]|\\.)*")/)) return -1
    part = substr(line, 1, RLENGTH)
    line = substr(line, RLENGTH + 1)
    if (part ~ /^[ \t\n]/) is_in_word = 0
    else {
      if (!is_in_word++) words[++count] = ""
      words[count] = words[count] unquoted_part(part)
    }
  }
  IS_WORD_CUT = line != "" && is_in_word
  return count
}

function unquoted_part(part,   inside, done) {
  if (part ~ /^\\/) return substr(part, 2)
  if (part !~ /^["']/) return part
  inside = substr(part, 2, length(part) - 2)
  while (part ~ /^"/ && match(inside, /\\["\\]/)) {
    done = done substr(inside, 1, RSTART - 1) substr(inside, RSTART + 1, 1)
    inside = substr(inside, RSTART + 2)
  }
  return done inside
}

function trimmed(line) {
  sub(/^[ \t]+/, "", line)
  sub(/[ \t]+$/, "", line)
  return line
}

# The characters beyond ASCII that part words for Ansible, and look like a space or like nothing.
function has_odd_space(line) {
  return line ~ /\302\240|\341\232\200|\342\200[\200-\212\250\251\257]|\342\201\237|\343\200\200|\357\273\277/
}
