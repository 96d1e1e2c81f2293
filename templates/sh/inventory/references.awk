# Fills in {{ name }}, {{ name.key }} and {{ lookup('env', 'NAME') }}, for the host called HOST_NAME.
# Each function gives a value, or 0 for one that is `unusable`. USED gains the variables that went into it.
function filled_variable(name, depth,   value) {
  if (name in IS_BEING_FILLED) return unusable("`" name "` refers to itself")
  USED[name] = IS_BEING_FILLED[name] = 1
  value = filled(ENTRY_VALUE[VARIABLE[name]], depth + 2)
  delete IS_BEING_FILLED[name]
  return value
}

function filled(value, depth,   copy, i, inner) {
  # Some awks have a small stack, and a reference takes twice as much of it as a list or table.
  if (depth > 52) return unusable("its references and levels are nested too deeply for a shell bundle")
  count_values(1, VALUE_PLACE[value])
  if (is_scalar(value)) return !(value in IS_UNSAFE) && SPELLING[value] ~ /[{][{%#]/ ? filled_text(value, depth) : value
  copy = empty_like(value)
  for (i = 1; i <= SIZE[value]; i++) {
    if (!(inner = filled(value_in(value, i), depth + 1))) return 0
    add_like(copy, PART[value, i], inner)
  }
  return copy
}

# Every part but the first comes after a brace, and an empty one lies between two. One {{ }} alone keeps its type.
function filled_text(value, depth,   parts, count, i, closing, inner) {
  count = split(SPELLING[value], parts, /[{]/)
  for (i = 2; i <= count; i++) {
    if (parts[i] ~ /^[%#]/) return other_jinja()
    if (parts[i] != "" || i == count) {
      parts[i] = "{" parts[i]
      continue
    }
    if (!(closing = index(parts[++i], "}}"))) return other_jinja()
    if (!(inner = referred_value(trimmed(substr(parts[i], 1, closing - 1)), VALUE_PLACE[value], depth))) return 0
    if (count == 3 && parts[1] == "" && closing + 1 == length(parts[3])) return inner
    if (!is_scalar(inner)) return unusable("it puts a list or a table into text")
    count_values(length(SPELLING[inner]) / 16, VALUE_PLACE[value])
    parts[i] = SPELLING[inner] substr(parts[i], closing + 2)
  }
  return new_value("text", joined(parts, 1, count, ""), VALUE_PLACE[value])
}

function referred_value(written, place, depth,   path, count, value, i) {
  if (written ~ /^lookup\( *("env"|'env') *, *("[A-Za-z0-9_]+"|'[A-Za-z0-9_]+') *\)$/) {
    split(written, path, /["']/)
    return environment_value(path[4], place)
  }
  if (written !~ /^[A-Za-z_][A-Za-z0-9_]*([.][A-Za-z_][A-Za-z0-9_]*)*$/) return other_jinja()
  count = split(written, path, ".")
  if (path[1] ~ /^([Tt]rue|[Ff]alse|[Nn]one|not)$/) return other_jinja()
  if (!(path[1] in VARIABLE)) return own_name_value(written, place)
  if (!(value = filled_variable(path[1], depth))) return 0
  for (i = 2; i <= count; i++) if (!(value = value_at(value, path[i]))) return unusable("there is no `" written "`")
  return value
}

function environment_value(name, place) {
  USED_ENVIRONMENT = 1
  if (name in ENVIRONMENT) return new_value("text", ENVIRONMENT[name], place)
  return unusable(name " is not set in the environment", place)
}

# The names that Ansible itself gives a value.
function own_name_value(name, place) {
  if (name == "inventory_hostname" || name == "ansible_host") return new_value("text", HOST_NAME, place)
  if (name != "inventory_hostname_short") return unusable("the inventory does not set " name)
  return new_value("text", substr(HOST_NAME, 1, index(HOST_NAME ".", ".") - 1), place)
}

function other_jinja() {
  return unusable("a shell bundle fills in a plain {{ name }}, and other Jinja needs a Node bundle")
}
