# Ansible's precedence. This notes a host's groups in GROUPS_OF, weakest first, and reads the files that they have.
function find_groups_and_files(host,   groups, count, folder, i) {
  count = groups_of(host, groups)
  GROUPS_OF[host] = joined(groups, 1, count, " ")
  for (folder = 1; folder <= FOLDER_COUNT; folder++) {
    for (i = 1; i <= count; i++) variables_in(folder, "group_vars", groups[i])
    variables_in(folder, "host_vars", host)
  }
}

# Fills VARIABLE with the winning entry of each name, and VARIABLE_NAME with the names in order.
function gather_variables(host,   groups, count, i, folder) {
  split("", VARIABLE)
  VARIABLE_COUNT = 0
  if (!(host in GROUPS_OF)) return
  count = split(GROUPS_OF[host], groups, " ")
  for (i = 1; i <= count; i++) add_layer(OWN_VARIABLES[groups[i]], host)
  # A later folder wins even over a deeper group of an earlier one, except that `all` is the weakest everywhere.
  for (folder = 1; folder <= FOLDER_COUNT; folder++) add_layer(variables_in(folder, "group_vars", groups[1]), host)
  for (folder = 1; folder <= FOLDER_COUNT; folder++)
    for (i = 2; i <= count; i++) add_layer(variables_in(folder, "group_vars", groups[i]), host)
  add_layer(OWN_VARIABLES[host], host)
  for (folder = 1; folder <= FOLDER_COUNT; folder++) add_layer(variables_in(folder, "host_vars", host), host)
}

function add_layer(table, host,   i, entry) {
  count_values(SIZE[table], MEMBER_PLACE[host])
  for (i = 1; i <= SIZE[table]; i++) {
    entry = PART[table, i]
    if (!(ENTRY_KEY[entry] in VARIABLE)) VARIABLE_NAME[++VARIABLE_COUNT] = ENTRY_KEY[entry]
    VARIABLE[ENTRY_KEY[entry]] = entry
  }
}

# The table that a folder's group_vars or host_vars has for a member, or 0. Each is read once.
function variables_in(folder, kind, member) {
  if (!((folder, member) in IN_FILES))
    IN_FILES[folder, member] = read_first_source(VARIABLE_FOLDER[folder] "/" kind "/", member)
  return IN_FILES[folder, member]
}

function read_first_source(folder, member,   endings, i, name, first) {
  split(",.yml,.yaml,.json", endings, ",")
  for (i = 1; i <= 4; i++) {
    name = MEMBER_NAME[member] endings[i]
    if (!((folder name) in VARIABLES_SOURCE)) continue
    if (first == "") first = name
    else leave_out(MEMBER_PLACE[member], "`" relative_path(folder name) "`", "Ansible reads only " first)
  }
  return first == "" ? 0 : read_variables(VARIABLES_SOURCE[folder first])
}

# The file web.yml serves a member called web, and one called web.yml.
function read_variables(source,   table, i) {
  if (source in VARIABLES_READ) return VARIABLES_READ[source]
  table = new_value("table")
  for (i = 1; i <= FILE_COUNT[source]; i++)
    if (open_received(FILE_OF[source, i])) add_variables(table, parsed_document("YAML", 1))
  return VARIABLES_READ[source] = table
}
