# The groups of the site's contract. Each is a number, and SITE_GROUP has its name. MOST_HOSTS is 0 for no bound.
function declare_group(record) {
  SITE_GROUP_COUNT++
  SITE_GROUP[SITE_GROUP_COUNT] = A[record + 1] ""
  FEWEST_HOSTS[SITE_GROUP_COUNT] = A[record + 2] + 0
  MOST_HOSTS[SITE_GROUP_COUNT] = A[record + 3] + 0
  HOSTS_IN[SITE_GROUP_COUNT] = 0
  IS_SITE_GROUP[A[record + 1]] = 1
}

# The hosts of a list fill the site's group, if it has just one besides `all`.
function group_for_lists() {
  return SITE_GROUP_COUNT - ("all" in IS_SITE_GROUP) == 1 ? SITE_GROUP[SITE_GROUP_COUNT] : "ungrouped"
}

# Of the host whose tags were gathered last.
function is_in_group(group) {
  return SITE_GROUP[group] == "all" || (SITE_GROUP[group] in HAS_TAG)
}

function count_in_groups(host,   group, is_member, tag) {
  gather_tags(host)
  for (group = 1; group <= SITE_GROUP_COUNT; group++) {
    if (!is_in_group(group)) continue
    HOSTS_IN[group]++
    is_member = 1
  }
  if (!is_member) return note_stray_host(host)
  for (tag in HAS_TAG) IS_OCCUPIED[tag] = 1
  IS_OCCUPIED["all"] = 1
}

# A company's inventory may hold many hosts that are none of the site's business.
function note_stray_host(host) {
  IS_STRAY[MEMBER_NAME[host]] = 1
  if (!STRAY_COUNT++) FIRST_STRAY = host
  if (STRAY_COUNT <= 5) STRAY_NAMES = STRAY_NAMES "" (STRAY_COUNT > 1 ? ", " : "") MEMBER_NAME[host]
}

function warn_of_stray_hosts(   verb) {
  if (!STRAY_COUNT) return
  verb = STRAY_COUNT == 1 ? "is" : "are"
  warn_at(MEMBER_PLACE[FIRST_STRAY], counted_hosts(STRAY_COUNT) " " verb " in no group of the site, and " verb \
    " left out: " STRAY_NAMES (STRAY_COUNT > 5 ? ", \342\200\246" : ""))
}

function check_group_sizes(   group) {
  for (group = 1; group <= SITE_GROUP_COUNT; group++) {
    if (HOSTS_IN[group] < FEWEST_HOSTS[group]) wrong_size(group, "needs at least", FEWEST_HOSTS[group])
    if (MOST_HOSTS[group] && HOSTS_IN[group] > MOST_HOSTS[group]) wrong_size(group, "takes at most", MOST_HOSTS[group])
  }
}

function wrong_size(group, rule, bound) {
  fault_at(place_of_group(SITE_GROUP[group]),
    "the group " SITE_GROUP[group] " " rule " " counted_hosts(bound) ", and has " HOSTS_IN[group],
    "--inventory-template shows what the site needs")
}

function counted_hosts(count) {
  return count " host" (count == 1 ? "" : "s")
}

# Where it is first named, or else the first inventory.
function place_of_group(name) {
  if (name != "all" && (name in GROUP_BY_NAME)) return MEMBER_PLACE[GROUP_BY_NAME[name]]
  return name != "all" && (name in TAG_PLACE) ? TAG_PLACE[name] : A[2]
}

# A selector may name them. They come with tabs between.
function empty_groups(   known, name, names, count) {
  for (name in IS_SITE_GROUP) known[name] = 1
  for (name in GROUP_BY_NAME) known[name] = known["ungrouped"] = 1
  for (name in TAG_PLACE) known[name] = 1
  for (name in known) if (!(name in IS_OCCUPIED)) names[++count] = name
  return joined(names, 1, count, "\t")
}
