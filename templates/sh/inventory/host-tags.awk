# Fills HAS_TAG, and gives the tags as quoted words. A host's first group is `all`, which is no tag.
function gather_tags(host,   groups, count, words, own, i) {
  split("", HAS_TAG)
  words[0] = 0
  count = host in GROUPS_OF ? split(GROUPS_OF[host], groups, " ") : 0
  for (i = 2; i <= count; i++) add_tag(words, MEMBER_NAME[groups[i]], MEMBER_PLACE[groups[i]])
  own = host in NATIVE_TAGS ? NATIVE_TAGS[host] : 0
  for (i = 1; i <= SIZE[own]; i++) add_tag(words, SPELLING[PART[own, i]], VALUE_PLACE[PART[own, i]])
  return joined(words, 1, words[0], "")
}

# words[0] counts them.
function add_tag(words, tag, place,   count) {
  if (!(tag in TAG_PLACE)) TAG_PLACE[tag] = place
  if (HAS_TAG[tag]++) return
  # Selectors get the hosts as lines, with tabs between their groups.
  if (tag ~ /[\t\n]/)
    fault_at(TAG_PLACE[tag], "a shell bundle cannot have a group called \"" json(tag) "\"", "remove the tab or newline")
  count = ++words[0]
  words[count] = " " quoted(tag)
}
