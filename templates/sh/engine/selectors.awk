# Gives the numbers of the hosts that the patterns in A[1] select. A[2] has a line for each host: its number, name and
# tags. A[3] has the empty groups. `_unmatched` is the first pattern that matched nothing, and `_host_labels` then has
# all names and tags. `_is_empty_on_purpose` is set when only empty groups were asked for.
function read_patterns(text,   lines, count, i, pattern, size) {
  count = split(text, lines, "\n")
  for (i = 1; i <= count; i++) for (text = lines[i] ","; text != ""; text = substr(text, size + 1)) {
    size = index(text, ",")
    # A comma inside /.../ does not end the pattern.
    if (text ~ /^[ \t]*[!&]?\// && match(substr(text, index(text, "/") + 1), /\/[ \t]*,/))
      size = index(text, "/") + RSTART + RLENGTH - 1
    pattern = substr(text, 1, size - 1)
    gsub(/^[ \t]+|[ \t]+$/, "", pattern)
    if (pattern != "") add_parts(pattern)
  }
}
# Colons part patterns too, as in Ansible, unless they belong to a regex or to a name such as an IPv6 address.
function add_parts(written,   parts, count, i, is_known) {
  if (index(written, ":") && written !~ /^[!&]?[~\/]|::/ && !find_hosts(written)) {
    count = split(written, parts, /[: \t]+/)
    for (i = 1; i <= count; i++) if (parts[i] != "" && find_hosts(parts[i])) is_known = 1
  }
  if (!is_known) PATTERN[++PATTERNS] = written
  else for (i = 1; i <= count; i++) if (parts[i] != "") PATTERN[++PATTERNS] = parts[i]
}
function glob_regex(glob,   regex, size, letter) {
  for (regex = ""; glob != ""; glob = substr(glob, size + 1)) {
    size = match(glob, /^\[!?[A-Za-z0-9_.-]+\]/) ? RLENGTH : 1
    letter = substr(glob, 1, size)
    if (size > 1) sub(/!/, "^", letter)
    else letter = letter == "?" ? "." : index("\\^$.[]|()+{}", letter) ? "\\" letter : letter
    regex = regex letter
  }
  return regex
}
# Leaves in PIECE the regexes that a label must match, one after the other. One regex with many stars could take for ever.
function read_pieces(pattern,   i) {
  PIECES = 1
  if (pattern ~ /^\/.+\/$/) PIECE[1] = plain_regex(substr(pattern, 2, length(pattern) - 2))
  else if (pattern ~ /^~./) PIECE[1] = "^(" plain_regex(substr(pattern, 2)) ")"
  else {
    PIECES = pattern == "" ? 1 : split(pattern, PIECE, /[*]+/)
    for (i = 1; i <= PIECES; i++) PIECE[i] = pattern == "" ? "" : glob_regex(PIECE[i])
    PIECE[1] = "^" PIECE[1]; PIECE[PIECES] = PIECE[PIECES] "$"
  }
}
function has_pieces(label,   i) {
  for (i = 1; i <= PIECES; i++) {
    if (PIECE[i] == "^" || PIECE[i] == "$") continue
    if (!match(label, PIECE[i])) return 0
    label = substr(label, RSTART + RLENGTH)
  }
  return 1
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
function matches(line, pattern, is_loose,   labels, count, i) {
  count = split(line, labels, "\t")
  for (i = 2; i <= count; i++) {
    if (is_loose && replaced(labels[i], "-", "_") "" == replaced(pattern, "-", "_") "") return 1
    if (!is_loose && (labels[i] "" == pattern "" || has_pieces(labels[i]))) return 1
  }
  return 0
}
# Leaves the lines of the hosts in FOUND, and says whether the pattern names a host or a group.
function find_hosts(pattern,   is_loose, i) {
  sub(/^[!&]/, "", pattern); read_pieces(pattern); FINDS = 0
  # db_1 may stand for db-1, but only where nothing is called db_1.
  for (is_loose = 0; is_loose <= 1; is_loose++) {
    for (i = 1; i <= NAMED; i++) if (pattern == "all" || matches(HOST[i], pattern, is_loose)) FOUND[++FINDS] = i
    if (FINDS || (A[3] != "" && matches("\t" A[3], pattern, is_loose))) return 1
  }
  # Beside named hosts, the default host is selected only by its own name.
  if (HOSTS > NAMED && index(HOST[HOSTS] "\t", "0\t" pattern "\t") == 1) FOUND[++FINDS] = HOSTS
  return FINDS
}
function main(   i, p, sign, order, n, wanted, needed, met, excluded, chosen, unmatched, labels, parts, is_on_purpose) {
  NAMED = HOSTS = split(A[2], HOST, "\n") - 1
  if (HOSTS > 1 && HOST[HOSTS] ~ /^0\t/) NAMED--
  read_patterns(A[1])
  for (p = 1; p <= PATTERNS; p++) {
    if (!find_hosts(PATTERN[p]) && unmatched == "") unmatched = PATTERN[p]
    sign = substr(PATTERN[p], 1, 1)
    if (sign == "&") needed++; else if (sign != "!") wanted++
    for (i = 1; i <= FINDS; i++) {
      if (sign == "!") excluded[FOUND[i]] = 1
      else if (sign == "&") met[FOUND[i]]++
      else order[++n] = FOUND[i]
    }
  }
  is_on_purpose = wanted && !n && unmatched == "" ? 1 : ""
  for (i = 1; PATTERNS && !wanted && i <= NAMED; i++) order[++n] = i
  for (i = 1; i <= n; i++)
    if (!excluded[order[i]]++ && met[order[i]] + 0 == needed + 0) chosen[++CHOSEN] = " " (HOST[order[i]] + 0)
  for (i = 1; unmatched != "" && i <= NAMED; i++)
    for (p = split(HOST[i], parts, "\t"); p > 1; p--) labels[++LABELS] = " " quoted(parts[p])
  printf "_unmatched=%s _host_labels=%s _is_empty_on_purpose=%s\n",
    quoted(unmatched), quoted(joined(labels, 1, LABELS + 0, "")), is_on_purpose
  give(joined(chosen, 1, CHOSEN + 0, ""))
}
