# Reads a site's inventories and holds them to its contract. It answers with calls of the functions in site.sh.
function main(   i) {
  index_records()
  name_settings()
  read_inventories()
  for (i = 1; i <= HOST_COUNT; i++) find_groups_and_files(HOST[i])
  merge_native_hosts()
  # Hosts may be missing, so the contract's faults could be false ones.
  if (FAULT_COUNT) return
  for (i = 1; i <= HOST_COUNT; i++) count_in_groups(HOST[i])
  warn_of_stray_hosts()
  for (i = 1; i <= HOST_COUNT; i++) if (!(MEMBER_NAME[HOST[i]] in IS_STRAY)) read_host(HOST[i])
  warn_of_undeclared()
  check_group_sizes()
  if (FAULT_COUNT) return
  for (i = 1; i <= KEPT_COUNT; i++) print KEPT_HOST[i]
  # dash gets slower with each variable that it has.
  for (i = 1; i <= SITE_VALUE_COUNT; i++) print "unset _site_entry_" i
  printf "_empty_groups=%s\n", quoted(empty_groups())
}

function read_host(host,   tags, fields) {
  HOST_NAME = MEMBER_NAME[host]
  tags = gather_tags(host)
  check_host_name(MEMBER_PLACE[host])
  gather_variables(host)
  gather_given(host)
  fields = gather_fields(host)
  KEPT_HOST[++KEPT_COUNT] = "site_host " quoted(HOST_NAME) " " quoted(tags) " " quoted(fields) settle_variables(host)
}

function check_host_name(place) {
  if (!is_host_name(HOST_NAME)) cannot_be(HOST_NAME, place, "the name of a host")
  if (HOST_NAME "" == SERVER_NAME "")
    fault_at(place, "the host " HOST_NAME " has the name of the scenario's own server")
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
