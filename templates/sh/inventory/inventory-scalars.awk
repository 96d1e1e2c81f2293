# What the reader of documents leaves to its program. Ansible reads YAML 1.1, and scc's own format is YAML 1.2 or TOML.
function plain_scalar(written,   value) {
  if (FORMAT == "TOML") return toml_scalar(written)
  if (constant_named(written) != "") return new_value(constant_named(written), written)
  if (IS_ANSIBLE_YAML) value = ansible_number(written)
  else if (is_exact_number(written)) value = new_value("number", written)
  return value ? value : new_value("text", written)
}

# Gives null, true or false for a word that means one of them.
function constant_named(word) {
  if (word ~ /^(~|null|Null|NULL)$/) return "null"
  if (word ~ /^(true|True|TRUE|false|False|FALSE)$/) return tolower(word)
  if (!IS_ANSIBLE_YAML) return ""
  return word ~ /^(yes|Yes|YES|on|On|ON)$/ ? "true" : word ~ /^(no|No|NO|off|Off|OFF)$/ ? "false" : ""
}

# Gives 0 for text that is nothing like a number.
function ansible_number(written,   value) {
  if (written !~ /^[-+.0-9]/) return 0
  if (written ~ /^[-+]?(0|[1-9][0-9_]*|0b[01_]+|0x[0-9a-fA-F_]+)$/) return number_value(written)
  if (written ~ /^([-+]?[0-9][0-9_]*[.][0-9_]*|[.][0-9][0-9_]*)([eE][-+][0-9]+)?$/) return number_value(written)
  # 1e3 is text, unless the whole file proves to be JSON.
  if (MAY_BE_JSON && written ~ /^-?[0-9]+([.][0-9]+)?[eE][-+]?[0-9]+$/) unreadable_number()
  value = new_value("text", written)
  if (written ~ /^[-+]?0[0-7_]+$/) BASE_IN_ANSIBLE[value] = 8
  if (written ~ /^[-+]?[1-9][0-9_]*(:[0-5]?[0-9])+([.][0-9_]*)?$/) BASE_IN_ANSIBLE[value] = 60
  return value
}

function toml_scalar(written) {
  if (written == "true" || written == "false") return new_value(written, written)
  if (written !~ /^[-+]?(0|[1-9](_?[0-9])*)([.][0-9]+)?$/ || length(written) > 15) unreadable()
  return new_value("number", written)
}

function repeated_key(earlier, later) {
  if (!IS_ANSIBLE_YAML)
    stop_at(ENTRY_PLACE[later], "`" ENTRY_KEY[later] "` is given twice", "remove one of the two, or join them")
  leave_out(ENTRY_PLACE[earlier], "`" ENTRY_KEY[earlier] "`", "it is given again below, and Ansible takes the last")
}
