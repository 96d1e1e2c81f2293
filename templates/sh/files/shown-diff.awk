# A unified diff without its two headings. With HIDES, removed lines are only counted: what gives way to a secret may be
# the old secret, which this run does not know.
function count_removed() {
  if (removed) print "-(" removed (removed == 1 ? " line" : " lines") " not shown)"
  removed = 0
}
NR <= 2 { next }
HIDES && /^-/ { removed++; next }
{ count_removed(); print }
END { count_removed() }
