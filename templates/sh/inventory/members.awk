# Hosts and groups, as Ansible's files give them. Each is a member: a number with a MEMBER_NAME, the MEMBER_PLACE that
# first names it, a table of OWN_VARIABLES, and PARENT_COUNT groups in PARENT that name it directly.
# HOST and GROUP hold them in order.
function new_member(name, place) {
  MEMBER_NAME[++MEMBER_COUNT] = name ""
  MEMBER_PLACE[MEMBER_COUNT] = place
  OWN_VARIABLES[MEMBER_COUNT] = new_value("table")
  return MEMBER_COUNT
}

function host_named(name, place) {
  if (name in HOST_BY_NAME) return HOST_BY_NAME[name]
  if (is_too_many_hosts(++HOST_COUNT)) stop_at_too_many_hosts(place)
  HOST[HOST_COUNT] = new_member(name, place)
  return HOST_BY_NAME[name] = HOST[HOST_COUNT]
}

function group_named(name, place) {
  if (name in GROUP_BY_NAME) return GROUP_BY_NAME[name]
  GROUP_COUNT++
  GROUP[GROUP_COUNT] = new_member(name, place)
  return GROUP_BY_NAME[name] = GROUP[GROUP_COUNT]
}

function join_group(member, group) {
  if (IS_PARENT[member, group]++) return
  PARENT_COUNT[member]++
  PARENT[member, PARENT_COUNT[member]] = group
}
