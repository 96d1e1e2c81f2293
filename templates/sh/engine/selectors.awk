# Gives the numbers of the hosts that the patterns in A[1] select. A[2] has a line for each host: its number, name and
# tags. `_unmatched` is the first pattern that matched nothing, and `_host_labels` then has all names and tags.
function read_patterns(text,   lines, count, i, pattern, size) {
  count = split(text, lines, "\n")
  for (i = 1; i <= count; i++) for (text = lines[i] ","; text != ""; text = substr(text, size + 1)) {
    size = index(text, ",")
    # A comma inside /.../ does not end the pattern.
    if (text ~ /^[ \t]*!?\// && match(substr(text, index(text, "/") + 1), /\/[ \t]*,/))
      size = index(text, "/") + RSTART + RLENGTH - 1
    pattern = substr(text, 1, size - 1)
    gsub(/^[ \t]+|[ \t]+$/, "", pattern)
    if (pattern != "") { PATTERN[++PATTERNS] = pattern; if (pattern !~ /^!/) INCLUDES = 1 }
  }
}
function glob_regex(glob,   regex, size, letter) {
  for (; glob != ""; glob = substr(glob, size + 1)) {
    size = match(glob, /^\[!?[A-Za-z0-9_.-]+\]/) ? RLENGTH : 1
    letter = substr(glob, 1, size)
    if (size > 1) sub(/!/, "^", letter)
    else letter = letter == "*" ? ".*" : letter == "?" ? "." : index("\\^$.[]|()+{}", letter) ? "\\" letter : letter
    regex = regex letter
  }
  return "^" regex "$"
}
# Only what means the same here as in JavaScript.
function plain_regex(written,   regex) {
  regex = written
  if (regex !~ /\[[^]]*\\/)
    regex = replaced(replaced(replaced(regex, "\\d", "[0-9]"), "\\w", "[A-Za-z0-9_]"), "(?:", "(")
  if (regex ~ /\\[A-Za-z0-9]|[(*+?|][?*+]|[{]|\[[]:=.]|\[\^]|\[[^]]*\\|[(|][|)]/)
    refuse("the shell target cannot match hosts by /" written "/",
      "use a glob or a simpler pattern, or build with --target node")
  return regex
}
function matches(line, pattern,   labels, count, i, regex) {
  count = split(line, labels, "\t")
  regex = pattern ~ /^\/.+\/$/ ? plain_regex(substr(pattern, 2, length(pattern) - 2)) : glob_regex(pattern)
  for (i = 2; i <= count; i++)
    if (labels[i] ~ regex || replaced(labels[i], "-", "_") "" == replaced(pattern, "-", "_") "") return 1
  return 0
}
function main(   lines, count, named, i, p, pattern, found, order, n, excluded, chosen, unmatched, labels, parts) {
  read_patterns(A[1])
  named = count = split(A[2], lines, "\n") - 1
  if (count > 1 && lines[count] ~ /^0\t/) named--
  for (i = 1; PATTERNS && !INCLUDES && i <= named; i++) order[++n] = i
  for (p = 1; p <= PATTERNS; p++) {
    pattern = PATTERN[p]; sub(/^!/, "", pattern); found = 0
    for (i = 1; i <= count; i++) {
      if (i <= named && pattern != "all" && !matches(lines[i], pattern)) continue
      # Beside named hosts, the default host is selected only by its own name.
      if (i > named && (found || index(lines[i] "\t", "0\t" pattern "\t") != 1)) continue
      found = 1
      if (PATTERN[p] ~ /^!/) excluded[i] = 1; else order[++n] = i
    }
    if (!found && unmatched == "") unmatched = PATTERN[p]
  }
  for (i = 1; i <= n; i++) if (!excluded[order[i]]++) chosen = chosen " " (lines[order[i]] + 0)
  for (i = 1; unmatched != "" && i <= named; i++)
    for (p = split(lines[i], parts, "\t"); p > 1; p--) labels = labels " " quoted(parts[p])
  printf "_unmatched=%s _host_labels=%s\n", quoted(unmatched), quoted(labels)
  give(chosen)
}
