# The host fields that the ansible_* variables give. FIELD holds the value of each field of the host being read.
# Where a host has several names for one field, the last wins.
function name_settings() {
  name_setting("host", "host ssh_host")
  name_setting("port", "port ssh_port")
  name_setting("username", "user ssh_user")
  name_setting("password", "password ssh_pass ssh_password")
  name_setting("private_key", "private_key_file ssh_private_key_file")
  name_setting("passphrase", "private_key_passphrase ssh_private_key_passphrase")
  name_setting("sudo_password", "become_password become_pass sudo_pass sudo_password")
  name_setting("connect_timeout", "timeout ssh_timeout")
  name_setting("jump", "ssh_args ssh_common_args ssh_extra_args")
  name_setting("transport", "connection")
}

function name_setting(field, spaced_names,   names, count, i) {
  count = split(spaced_names, names, " ")
  for (i = 1; i <= count; i++) {
    SETTING[++SETTING_COUNT] = "ansible_" names[i]
    FIELD_OF["ansible_" names[i]] = field
  }
}

# It also fills MAKES_PASSWORD with the variables that a password is made from.
function apply_settings(   i, name, source) {
  for (i = 1; i <= SETTING_COUNT; i++) {
    name = SETTING[i]
    if (!(name in VARIABLE)) continue
    split("", USED)
    USED_ENVIRONMENT = 0
    if (!apply_setting(name, filled_variable(name, 0)) && !entry_at(OWN_FIELDS, FIELD_OF[name]))
      cannot_honour(VARIABLE[name], FIELD_OF[name])
    for (source in USED) {
      IS_REFERRED_TO[source] = 1
      if (FIELD_OF[name] ~ /pass/) MAKES_PASSWORD[source] = 1
    }
  }
}

function apply_setting(name, value,   field) {
  if (!value) return 0
  if (!is_scalar(value)) return unusable("it is a " KIND[value])
  # An empty setting is none, but an empty variable of the environment must not send the run elsewhere.
  if (KIND[value] == "null" || (SPELLING[value] == "" && !USED_ENVIRONMENT)) return 1
  field = FIELD_OF[name]
  if (USED_ENVIRONMENT && field ~ /^(jump|transport)$/)
    return unusable("it depends on a value that is known only in the run")
  if (field == "jump") return apply_ssh_arguments(VARIABLE[name], value)
  if (field == "transport") return apply_connection(SPELLING[value], VALUE_PLACE[value])
  FIELD[field] = value
  return 1
}

function apply_connection(connection, place,   command) {
  sub(/^[A-Za-z0-9_]+[.][A-Za-z0-9_]+[.]/, "", connection)
  if (connection ~ /^(ssh|smart|paramiko|paramiko_ssh)$/) return 1
  if (connection == "local") return FIELD["transport"] = new_value("text", connection, place)
  if (connection !~ /^(docker|podman)$/) return unusable("scc has no " connection " connection")
  command = new_value("list", "", place)
  add_word(command, connection)
  add_word(command, "exec")
  add_word(command, "-i")
  if ("username" in FIELD) {
    add_word(command, "-u")
    add_word(command, SPELLING[FIELD["username"]])
  }
  add_word(command, "host" in FIELD ? SPELLING[FIELD["host"]] : HOST_NAME)
  return FIELD["transport"] = command
}

function add_word(list, word) {
  add_item(list, new_value("text", word, VALUE_PLACE[list]))
}

# Says nothing of a setting that asks only for what scc does anyway.
function name_unknown_setting(entry,   setting) {
  setting = tolower(substr(ENTRY_KEY[entry], length("ansible_") + 1) "=" SPELLING[ENTRY_VALUE[entry]])
  if (setting ~ /^([a-z0-9_]+_interpreter|(ssh_)?pipelining|group_priority|remote_tmp)=/) return
  if (setting ~ /^(become=(false|no)|become_method=sudo|become_user=root|shell_type=sh)$/) return
  if (setting ~ /^(ssh_)?host_key_checking=(true|yes)$/) return
  leave_out(ENTRY_PLACE[entry], "`" ENTRY_KEY[entry] "`", "scc has no such setting")
}
