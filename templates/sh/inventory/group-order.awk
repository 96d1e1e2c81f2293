# Fills `groups` with every group that a host is in, weakest first: `all`, then by depth, priority and name.
function groups_of(host, groups,   count, is_found, i, k, parent) {
  count = direct_groups(host, groups)
  for (i = 1; i <= count; i++) is_found[groups[i]] = 1
  for (i = 1; i <= count; i++) {
    count_values(1 + PARENT_COUNT[groups[i]], MEMBER_PLACE[host])
    for (k = 1; k <= PARENT_COUNT[groups[i]]; k++) {
      parent = PARENT[groups[i], k]
      if (!is_found[parent]++) groups[++count] = parent
    }
  }
  sort_groups(groups, 1, count)
  return count
}

# A host is in `ungrouped` only while it is in no other group.
function direct_groups(host, groups,   count, i, name) {
  groups[count = 1] = group_named("all", MEMBER_PLACE[host])
  for (i = 1; i <= PARENT_COUNT[host]; i++) {
    name = MEMBER_NAME[PARENT[host, i]]
    if (name != "all" && name != "ungrouped") groups[++count] = PARENT[host, i]
  }
  if (count == 1) groups[++count] = group_named("ungrouped", MEMBER_PLACE[host])
  return count
}

function sort_groups(groups, first, last,   middle, left, right, i, merged) {
  if (first >= last) return
  middle = int((first + last) / 2)
  sort_groups(groups, first, middle)
  sort_groups(groups, middle + 1, last)
  left = first
  right = middle + 1
  for (i = first; i <= last; i++) {
    if (right > last || (left <= middle && is_weaker(groups[left], groups[right]))) merged[i] = groups[left++]
    else merged[i] = groups[right++]
  }
  for (i = first; i <= last; i++) groups[i] = merged[i]
}

function is_weaker(group, other) {
  if (depth_of(group, 1) != depth_of(other, 1)) return depth_of(group, 1) < depth_of(other, 1)
  if (priority_of(group) != priority_of(other)) return priority_of(group) < priority_of(other)
  return MEMBER_NAME[group] < MEMBER_NAME[other]
}

# CHAIN holds the groups that are waiting for this answer, and `link` is this one's position there.
function depth_of(group, link,   deepest, depth, i) {
  if (MEMBER_NAME[group] == "all") return 0
  if (group in DEPTH) return DEPTH[group]
  CHAIN[link] = group
  for (i = 1; i < link; i++) if (CHAIN[i] == group) stop_at_cycle(i, link)
  for (i = 1; i <= PARENT_COUNT[group] && link <= 64; i++) {
    depth = depth_of(PARENT[group, i], link + 1)
    if (depth > deepest) deepest = depth
  }
  if (link + deepest > 64)
    stop_at(MEMBER_PLACE[group], "this chain of groups is past the limit of 64 layers", "flatten the groups")
  return DEPTH[group] = deepest + 1
}

function stop_at_cycle(first, last,   names, i) {
  names = MEMBER_NAME[CHAIN[last]]
  for (i = last - 1; i >= first; i--) names = names " -> " MEMBER_NAME[CHAIN[i]]
  stop_at(MEMBER_PLACE[CHAIN[last]], "this is not a valid inventory: a group contains itself: " names,
    "remove one child of this chain")
}

function priority_of(group,   value) {
  value = value_at(OWN_VARIABLES[group], "ansible_group_priority")
  if (!value) return 1
  if (SPELLING[value] !~ /^[-+]?[0-9]+([.][0-9]+)?$/ || length(SPELLING[value]) > 15)
    stop_at(VALUE_PLACE[value], "a shell bundle cannot read this ansible_group_priority",
      "write it as a decimal number")
  return SPELLING[value] + 0
}
