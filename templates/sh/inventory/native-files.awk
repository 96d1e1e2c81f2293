# Files in scc's own format: a `hosts` table as in a scenario. They win over Ansible's files, wherever they stand.
function read_native_file(root,   i, entry, hosts) {
  for (i = 1; i <= SIZE[root]; i++) {
    entry = PART[root, i]
    if (ENTRY_KEY[entry] != "hosts" && !is_note(entry))
      invalid(ENTRY_PLACE[entry], "a file in scc's own format has no key `" ENTRY_KEY[entry] "`", "it holds hosts")
  }
  if (!(entry = entry_at(root, "hosts")) || !has_form(entry, "a table")) return
  hosts = ENTRY_VALUE[entry]
  for (i = 1; i <= SIZE[hosts]; i++) {
    entry = PART[hosts, i]
    if (is_note(entry) || !has_form(entry, "a table")) continue
    check_native_host(ENTRY_VALUE[entry])
    NATIVE_HOST[++NATIVE_HOST_COUNT] = entry
  }
}

# Keys that start with `x-` are the user's own.
function is_note(entry) {
  return ENTRY_KEY[entry] ~ /^x-/
}

function check_native_host(fields,   i, entry, name) {
  for (i = 1; i <= SIZE[fields]; i++) {
    entry = PART[fields, i]
    name = ENTRY_KEY[entry]
    if (form_of_field(name) != "") has_form(entry, form_of_field(name))
    else if (!is_note(entry)) invalid(ENTRY_PLACE[entry], "a host has no key `" name "`", "check its spelling")
  }
}

function form_of_field(name) {
  if (name ~ /^(host|host_key|ssh_config|username|password|private_key|passphrase|sudo_password)$/) return "text"
  if (name ~ /^(tags|jump|ssh_options|transport)$/) return "text or a list of text"
  if (name ~ /^(port|connect_timeout)$/) return "a number or text"
  if (name ~ /^(tty|sudo)$/) return "true, false or text"
  return name == "variables" ? "a table" : ""
}

function has_form(entry, form,   value) {
  value = ENTRY_VALUE[entry]
  if (fits_form(value, form)) return 1
  return invalid(VALUE_PLACE[value], "`" ENTRY_KEY[entry] "` must be " form, "write it as in a scenario's `hosts`")
}

# Where text is wanted, YAML's `~` is the home folder and `null` a word; only an empty value is missing.
function fits_form(value, form,   kind, i) {
  kind = KIND[value]
  if (form == "a table") return kind == "table" || kind == "null"
  if (kind == "list" && form == "text or a list of text") {
    for (i = 1; i <= SIZE[value]; i++) if (!fits_form(PART[value, i], "text")) return 0
    return 1
  }
  if (!is_scalar(value) || (kind == "null" && SPELLING[value] == "")) return 0
  if (form == "a number or text") return kind != "true" && kind != "false"
  return form != "true, false or text" || kind != "number"
}

# Adds their hosts after Ansible's, and gives each host a table of NATIVE_FIELDS, where a later field wins.
# Tags add up, and variables merge by name.
function merge_native_hosts(   i, entry, name, host, spelling_of) {
  for (i = 1; i <= HOST_COUNT; i++) spelling_of[canonical(MEMBER_NAME[HOST[i]])] = MEMBER_NAME[HOST[i]]
  for (i = 1; i <= NATIVE_HOST_COUNT; i++) {
    entry = NATIVE_HOST[i]
    name = ENTRY_KEY[entry]
    if (!(name in HOST_BY_NAME)) {
      if ((canonical(name) in spelling_of) && !entry_at(ENTRY_VALUE[entry], "host"))
        fault_at(ENTRY_PLACE[entry], "a shell bundle cannot tell whether " name " is " spelling_of[canonical(name)],
          "spell them alike, or give this one a `host`")
      spelling_of[canonical(name)] = name
      host_named(name, ENTRY_PLACE[entry])
    }
    merge_native_host(HOST_BY_NAME[name], ENTRY_VALUE[entry])
  }
}

function merge_native_host(host, fields,   variables, i) {
  if (!(host in NATIVE_FIELDS)) {
    NATIVE_FIELDS[host] = new_value("table")
    NATIVE_VARIABLES[host] = new_value("list")
    NATIVE_TAGS[host] = new_value("list")
  }
  set_entries(NATIVE_FIELDS[host], fields)
  add_items(NATIVE_TAGS[host], value_at(fields, "tags"))
  variables = value_at(fields, "variables")
  for (i = 1; i <= SIZE[variables]; i++)
    if (!is_note(PART[variables, i])) add_item(NATIVE_VARIABLES[host], PART[variables, i])
}

# One text stands for a list of it.
function add_items(list, value,   i) {
  if (value && is_scalar(value)) add_item(list, value)
  for (i = 1; i <= SIZE[value]; i++) add_item(list, PART[value, i])
}
