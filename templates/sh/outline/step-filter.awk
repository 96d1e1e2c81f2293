# For the name or tag in A[3], sets `_label_keeps` and `_label_skips` to the steps that --only keeps and that --skip
# leaves out. Gives all the names and tags that there are, quoted.
function main(   step, i) {
  read_steps()
  for (step = 1; step <= STEPS; step++) {
    if (step in NAME) compare_label(step, NAME[step])
    for (i = 1; i <= TAGS[step]; i++) compare_label(step, TAG[step, i])
    if (step in SEQUENCE) compare_label(step, SEQUENCE[step])
  }
  print "_label_keeps=" quoted(kept_ids()) " _label_skips=" quoted(skipped_ids())
  give(joined(KNOWN, 1, KNOWN_COUNT, " "))
}

function compare_label(step, label) {
  if (!(label in IS_KNOWN)) KNOWN[++KNOWN_COUNT] = quoted(label)
  IS_KNOWN[label] = 1
  if (replaced(label, "-", "_") == replaced(A[3], "-", "_")) MATCHES[step] = 1
}

# A handler is no work of its own: it is kept whenever its step is.
function is_work(step) { return ROLE[step] == "step" || ROLE[step] == "else" }

# A step that matches is kept whole. Of one that only holds a match, the rest of the work is left out.
function kept_ids(   step, parent, holds_match, must_match, is_narrowed, is_left_out, ids, count) {
  for (step = STEPS; step > 0; step--) {
    if (MATCHES[step]) holds_match[step] = 1
    if (holds_match[step] && is_work(step)) holds_match[PARENT[step]] = 1
  }
  is_narrowed[0] = 1
  for (step = 1; step <= STEPS; step++) {
    parent = PARENT[step]
    must_match = is_narrowed[parent] && is_work(step)
    is_narrowed[step] = must_match && !MATCHES[step]
    is_left_out[step] = is_left_out[parent] || (must_match && !holds_match[step])
    if (!is_left_out[step]) ids[++count] = ID[step]
  }
  return joined(ids, 1, count, " ")
}

function skipped_ids(   step, is_skipped, ids, count) {
  for (step = 1; step <= STEPS; step++) {
    is_skipped[step] = MATCHES[step] || is_skipped[PARENT[step]]
    if (is_skipped[step]) ids[++count] = ID[step]
  }
  return joined(ids, 1, count, " ")
}
