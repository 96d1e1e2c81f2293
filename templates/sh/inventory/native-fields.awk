# What files in scc's own format give the host being read, whose table of fields is OWN_FIELDS.
function apply_native_fields(   i, entry, name, value) {
  for (i = 1; i <= SIZE[OWN_FIELDS]; i++) {
    entry = PART[OWN_FIELDS, i]
    name = ENTRY_KEY[entry]
    if (name == "tags" || name == "variables" || is_note(entry)) continue
    if ((value = with_environment(ENTRY_VALUE[entry]))) FIELD[name] = value
    else cannot_honour(entry, name)
  }
}

# Fills in each {env:NAME}. No other placeholder has a value where an inventory is read.
function with_environment(value,   copy, i, inner) {
  if (is_scalar(value)) return index(SPELLING[value], "{") ? text_with_environment(value) : value
  copy = empty_like(value)
  for (i = 1; i <= SIZE[value]; i++) {
    if (!(inner = with_environment(value_in(value, i)))) return 0
    add_like(copy, PART[value, i], inner)
  }
  return copy
}

# Every part but the first comes after a brace.
function text_with_environment(value,   parts, count, i, rest, setting) {
  if (SPELLING[value] ~ /[\\${][{]/) return other_placeholder(value)
  count = split(SPELLING[value], parts, /[{]/)
  for (i = 2; i <= count; i++) {
    if (parts[i] !~ /^[A-Za-z_]/) parts[i] = "{" parts[i]
    else if (!match(parts[i], /^env:[A-Za-z_][A-Za-z0-9_]*[}]/)) return other_placeholder(value)
    else {
      rest = substr(parts[i], RLENGTH + 1)
      if (!(setting = environment_value(substr(parts[i], 5, RLENGTH - 5), VALUE_PLACE[value]))) return 0
      parts[i] = SPELLING[setting] rest
    }
  }
  return new_value("text", joined(parts, 1, count, ""), VALUE_PLACE[value])
}

function other_placeholder(value) {
  return unusable("of the placeholders, only {env:NAME} works in this inventory", VALUE_PLACE[value])
}
