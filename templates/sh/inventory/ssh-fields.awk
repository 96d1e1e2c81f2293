# Ansible's ssh arguments as host fields. What no field of its own can say goes into `ssh_options`.
# For each option ssh takes the first value. Ansible gives it ansible_ssh_args, then what the host's variables say, and
# then the other arguments.
function apply_ssh_arguments(entry, arguments,   options, count, i, name, value, beats_variables, decided, ignored) {
  if (SPELLING[arguments] ~ /[\001-\010\012-\037]./ || has_odd_space(SPELLING[arguments]))
    return unusable("a shell bundle reads it only as one line with plain spaces")
  if ((count = read_ssh_options(SPELLING[arguments], options)) < 0) return unusable("it has an open quote")
  beats_variables = ENTRY_KEY[entry] == "ansible_ssh_args"
  HERE = VALUE_PLACE[arguments]
  for (i = 1; i <= count; i++) {
    name = options[i, "name"]
    value = options[i, "value"]
    if (is_needless_option(name)) continue
    if (is_set_aside(name, value)) ignored = ignored ", " (name == "" ? ENTRY_KEY[entry] : name)
    else if (!settle_option(tolower(name), without_double_quotes(value), beats_variables, decided))
      pass_on(name, tolower(name) == "proxycommand" ? without_double_quotes(value) : value)
  }
  if (ignored != "")
    leave_out(ENTRY_PLACE[entry], "`" substr(ignored, 3) "`", "scc does not pass on `" ENTRY_KEY[entry] "`")
  return 1
}

# Gives 0 for an option that must be passed on. `decided` has the options that these arguments have given already.
function settle_option(name, value, beats_variables, decided,   field, is_first) {
  is_first = !decided[name]++
  if (name ~ /^(port|user|connecttimeout)$/) {
    field = name == "port" ? name : name == "user" ? "username" : "connect_timeout"
    return !(field in FIELD) || (beats_variables && is_first) ? set_text_field(field, value) : 1
  }
  if (name == "-f") return set_text_field("ssh_config", value)
  # Beside an ansible_host, that stays the name which ssh_config knows the host by.
  if (name == "hostname") return !is_first || settle_if_unset("host", value)
  if (name == "identityfile") return settle_if_unset("private_key", value)
  if (name == "proxyjump") return settle_jump(value)
  if (name == "proxycommand") return settle_jump(jump_of(value))
  return name == "identitiesonly" && value == "yes" && ("private_key" in FIELD)
}

# Only ssh can fill in a `%`.
function settle_if_unset(field, value) {
  return !(field in FIELD) && !index(value, "%") && set_text_field(field, value)
}

function settle_jump(jump,   options, i) {
  options = "ssh_options" in FIELD ? FIELD["ssh_options"] : 0
  for (i = 1; i <= SIZE[options]; i++) if (tolower(SPELLING[PART[options, i]]) ~ /^proxy(jump|command)=/) return 1
  return ("jump" in FIELD) || (jump != "" && jump != "none" && settle_if_unset("jump", jump))
}

function set_text_field(field, value) {
  return FIELD[field] = new_value("text", value)
}

function pass_on(name, value) {
  if (!("ssh_options" in FIELD)) FIELD["ssh_options"] = new_value("list")
  add_word(FIELD["ssh_options"], name "=" value)
}
