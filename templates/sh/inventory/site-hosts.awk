# Reads a site's inventories and holds them to its contract. It answers with calls of the functions in site.sh.
function main(   i) {
  index_records()
  name_settings()
  read_inventories()
  for (i = 1; i <= HOST_COUNT; i++) find_groups_and_files(HOST[i])
  merge_native_hosts()
  # Hosts may be missing, so the contract's faults could be false ones.
  if (FAULT_COUNT) return
  for (i = 1; i <= HOST_COUNT; i++) read_host(HOST[i])
  warn_of_stray_hosts()
  warn_of_undeclared()
  check_group_sizes()
  if (FAULT_COUNT) return
  for (i = 1; i <= KEPT_COUNT; i++) print KEPT_HOST[i]
  # dash gets slower with each variable that it has.
  for (i = 1; i <= SITE_VALUE_COUNT; i++) print "unset _site_entry_" i
  printf "_empty_groups=%s\n", quoted(empty_groups())
}

function find_groups_and_files(host,   groups, count, folder, i) {
  count = groups_of(host, groups)
  GROUPS_OF[host] = joined(groups, 1, count, " ")
  for (folder = 1; folder <= FOLDER_COUNT; folder++) {
    for (i = 1; i <= count; i++) variables_in(folder, "group_vars", groups[i])
    variables_in(folder, "host_vars", host)
  }
}

function read_host(host,   groups, count, tags, fields, tag) {
  HOST_NAME = MEMBER_NAME[host]
  count = split(GROUPS_OF[host], groups, " ")
  tags = gather_tags(host, groups, count)
  if (!joins_site()) return note_stray_host(host)
  for (tag in HAS_TAG) IS_OCCUPIED[tag] = 1
  check_host_name(MEMBER_PLACE[host])
  gather_variables(host, groups, count)
  gather_given(host)
  fields = gather_fields(host)
  KEPT_HOST[++KEPT_COUNT] = "site_host " quoted(HOST_NAME) " " quoted(tags) " " quoted(fields) settle_variables(host)
}

# Fills HAS_TAG, and gives the tags as quoted words. The first group is `all`, which is no tag.
function gather_tags(host, groups, count,   words, word_count, own, i, tag) {
  split("", HAS_TAG)
  for (i = 2; i <= count; i++) {
    HAS_TAG[MEMBER_NAME[groups[i]]] = 1
    words[++word_count] = " " quoted(MEMBER_NAME[groups[i]])
  }
  own = host in NATIVE_TAGS ? NATIVE_TAGS[host] : 0
  for (i = 1; i <= SIZE[own]; i++) {
    tag = SPELLING[PART[own, i]]
    if (!(tag in TAG_PLACE)) TAG_PLACE[tag] = VALUE_PLACE[PART[own, i]]
    if (!HAS_TAG[tag]++) words[++word_count] = " " quoted(tag)
  }
  return joined(words, 1, word_count, "")
}

function check_host_name(place) {
  if (!is_host_name(HOST_NAME)) cannot_be(new_value("text", HOST_NAME, place), "the name of a host")
  # A selector would take it for a member.
  if ((HOST_NAME in IS_SITE_GROUP) && HOST_NAME != "all" && !(HOST_NAME in HAS_TAG))
    fault_at(place, "the host " HOST_NAME " has the name of a group that it is not in")
}

function gather_fields(host) {
  split("", FIELD)
  split("", MAKES_PASSWORD)
  OWN_FIELDS = host in NATIVE_FIELDS ? NATIVE_FIELDS[host] : 0
  apply_settings()
  apply_native_fields()
  return held_fields()
}
