# The groups of the site's contract. Each is a number, and SITE_GROUP has its name.
function declare_group(record) {
  SITE_GROUP_COUNT++
  SITE_GROUP[SITE_GROUP_COUNT] = A[record + 1] ""
  FEWEST_HOSTS[SITE_GROUP_COUNT] = A[record + 2] + 0
  MOST_HOSTS[SITE_GROUP_COUNT] = A[record + 3] ""
  IS_SITE_GROUP[A[record + 1]] = 1
}

# The hosts of a list fill the site's group, if it has just one besides `all`.
function group_for_lists() {
  return SITE_GROUP_COUNT - ("all" in IS_SITE_GROUP) == 1 ? SITE_GROUP[SITE_GROUP_COUNT] : "ungrouped"
}

# Of the host being read, whose groups are in HAS_TAG.
function is_in_group(group) {
  return SITE_GROUP[group] == "all" || (SITE_GROUP[group] in HAS_TAG)
}

# Counts the host being read in each of its groups, and says whether it has any.
function joins_site(   group, has_joined) {
  for (group = 1; group <= SITE_GROUP_COUNT; group++) {
    if (!is_in_group(group)) continue
    HOSTS_IN[group]++
    has_joined = 1
  }
  return has_joined
}

function note_stray_host(host) {
  if (!STRAY_COUNT++) FIRST_STRAY = host
  if (STRAY_COUNT <= 5) STRAY_NAMES = STRAY_NAMES (STRAY_COUNT > 1 ? ", " : "") MEMBER_NAME[host]
}

function warn_of_stray_hosts(   verb) {
  if (!STRAY_COUNT) return
  verb = STRAY_COUNT == 1 ? "is" : "are"
  warn_at(MEMBER_PLACE[FIRST_STRAY], counted_hosts(STRAY_COUNT) " " verb " in no group of the site, and " verb \
    " left out: " STRAY_NAMES (STRAY_COUNT > 5 ? ", \342\200\246" : ""))
}

function check_group_sizes(   group, name, count) {
  for (group = 1; group <= SITE_GROUP_COUNT; group++) {
    name = SITE_GROUP[group]
    count = HOSTS_IN[group] + 0
    if (count < FEWEST_HOSTS[group])
      fault_at(place_of_group(name), "the group " name " needs at least " counted_hosts(FEWEST_HOSTS[group]) ", and has " count)
    if (MOST_HOSTS[group] != "" && count > MOST_HOSTS[group] + 0)
      fault_at(place_of_group(name), "the group " name " takes at most " counted_hosts(MOST_HOSTS[group]) ", and has " count)
  }
}

function counted_hosts(count) {
  return count " host" (count == 1 ? "" : "s")
}

# Where it is first named, or else the first inventory.
function place_of_group(name,   first) {
  if (name in GROUP_BY_NAME) return MEMBER_PLACE[GROUP_BY_NAME[name]]
  if (name in TAG_PLACE) return TAG_PLACE[name]
  first = INVENTORY[1]
  return A[first] == "list" ? "-i" : shown_path(A[first + 1])
}

# A selector may name them. They come with tabs between.
function empty_groups(   names, count, i, name) {
  for (i = 1; i <= SITE_GROUP_COUNT + GROUP_COUNT; i++) {
    name = i <= SITE_GROUP_COUNT ? SITE_GROUP[i] : MEMBER_NAME[GROUP[i - SITE_GROUP_COUNT]]
    if (name != "all" && !IS_OCCUPIED[name]++) names[++count] = name
  }
  return joined(names, 1, count, "\t")
}
