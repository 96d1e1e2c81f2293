# Adds the groups of an inventory in Ansible's YAML, or the children of one of them.
# Each function gives 0 after a fault.
function read_groups(groups, parent,   i, entry, group) {
  if (!is_table_of(groups, "groups")) return 0
  for (i = 1; i <= SIZE[groups]; i++) {
    entry = PART[groups, i]
    group = group_named(ENTRY_KEY[entry], ENTRY_PLACE[entry])
    if (parent) join_group(group, parent)
    if (!read_group(group, ENTRY_VALUE[entry])) return 0
  }
  return 1
}

function read_group(group, parts,   i) {
  if (!is_table_of(parts, "`hosts`, `vars` and `children`")) return 0
  for (i = 1; i <= SIZE[parts]; i++) if (!read_group_part(group, PART[parts, i])) return 0
  return 1
}

function read_group_part(group, entry,   name, value) {
  name = ENTRY_KEY[entry]
  value = ENTRY_VALUE[entry]
  if (name == "hosts") return read_group_hosts(group, as_names(value))
  if (name == "children") return read_groups(as_names(value), group)
  if (name == "vars") return add_variables(OWN_VARIABLES[group], value)
  return invalid(ENTRY_PLACE[entry], "a group has no key `" name "`", "a group holds `hosts`, `vars` and `children`")
}

function read_group_hosts(group, hosts,   i, entry, variables) {
  if (!is_table_of(hosts, "hosts")) return 0
  for (i = 1; i <= SIZE[hosts]; i++) {
    entry = PART[hosts, i]
    variables = new_value("table")
    if (!add_variables(variables, ENTRY_VALUE[entry])) return 0
    if (!add_hosts(group, ENTRY_KEY[entry], ENTRY_PLACE[entry], variables)) return 0
  }
  return 1
}

function add_variables(table, variables,   i) {
  if (!is_table_of(variables, "variables")) return 0
  for (i = 1; i <= SIZE[variables]; i++) ENTRY_VALUE[PART[variables, i]] = with_ansible_keys(value_in(variables, i))
  set_entries(table, variables)
  return 1
}

# Inside a variable, a key without quotes is read as a value is, so `no:` is the key `false`.
function with_ansible_keys(value,   copy, i, part, word) {
  if (is_scalar(value)) return value
  copy = empty_like(value)
  for (i = 1; i <= SIZE[value]; i++) {
    part = PART[value, i]
    word = KIND[value] == "table" && !(part in HAS_QUOTED_KEY) ? constant_named(ENTRY_KEY[part]) : ""
    if (word != "") ENTRY_KEY[part] = word
    add_like(copy, part, with_ansible_keys(value_in(value, i)))
  }
  return copy
}

# `hosts: web1` and `children: web` are short for a table with that one name.
function as_names(value,   table) {
  if (!is_scalar(value) || KIND[value] == "null") return value
  table = new_value("table")
  set_entry(table, new_entry(SPELLING[value], new_value("null"), VALUE_PLACE[value]))
  return table
}

# An empty value is an empty table.
function is_table_of(value, what) {
  if (KIND[value] == "table" || KIND[value] == "null") return 1
  return invalid(VALUE_PLACE[value], "this must be a table of " what, "write each as \"name:\", with no dash before it")
}
