# Reads each inventory in the form that it has.
function read_inventories(   i, source, k) {
  for (i = 1; i <= INVENTORY_COUNT; i++) {
    source = INVENTORY[i]
    if (A[source] == "list") read_host_list(A[source + 1])
    for (k = 1; k <= FILE_COUNT[source]; k++) if (open_received(FILE_OF[source, k])) read_inventory_file()
  }
}

function read_host_list(list,   patterns, count, i, group) {
  HERE = "-i"
  group = group_named(group_for_lists(), HERE)
  count = split(list, patterns, /,/)
  for (i = 1; i <= count; i++)
    if (trimmed(patterns[i]) != "") add_hosts(group, trimmed(patterns[i]), HERE, new_value("table"))
}

function read_inventory_file(   format, root, plugin) {
  if (CONTENT ~ /^#!\//) return refuse_dynamic(DOCUMENT ":1")
  format = inventory_format(tolower(DOCUMENT))
  if (format == "INI") return read_ini()
  root = parsed_document(format, format == "YAML" && !index("\n" CONTENT, "\nhosts:"))
  plugin = value_at(root, "plugin")
  if (plugin && is_scalar(plugin)) return refuse_dynamic(VALUE_PLACE[plugin])
  return format == "TOML" || entry_at(root, "hosts") ? read_native_file(root) : read_groups(root)
}

# By the file's extension or, failing that, by its first line of content.
function inventory_format(name,   line, first) {
  if (name ~ /[^\/][.]toml$/) return "TOML"
  if (name ~ /[^\/][.](ya?ml|json)$/) return "YAML"
  for (line = 1; line <= LINE_COUNT && first == ""; line++)
    if (match(LINES[line], /^[ \t]*[^ \t#;]/)) first = substr(LINES[line], RLENGTH)
  if (first ~ /^\[hosts[.]/) return "TOML"
  return name !~ /[.]ini$/ && first ~ /^(---|[{]|[A-Za-z0-9_-]+:([ \t]|$))/ ? "YAML" : "INI"
}

function refuse_dynamic(place) {
  return fault_at(place, "this inventory is dynamic, and only plain files are read",
    "save its hosts with `ansible-inventory -i FILE --list --yaml`, or take them from a provider")
}
