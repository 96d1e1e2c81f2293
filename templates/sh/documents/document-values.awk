# What a document holds. A value is a number, with a KIND: text, number, true, false, null, list or table.
# A scalar has a SPELLING. A list has SIZE values in PART, and a table has SIZE entries there.
# An entry is a number too, with an ENTRY_KEY and an ENTRY_VALUE. Each has a place, "FILE:LINE".
# The value 0 stands for none, and is empty. No missing element may be given to a function: gawk 5.2.1 crashes on that.
BEGIN { SIZE[0] = 0 }

function new_value(kind, spelling, place) {
  KIND[++VALUE_COUNT] = kind
  SPELLING[VALUE_COUNT] = spelling ""
  VALUE_PLACE[VALUE_COUNT] = place == "" ? HERE : place
  SIZE[VALUE_COUNT] = 0
  return VALUE_COUNT
}

function new_entry(name, value, place) {
  ENTRY_KEY[++ENTRY_COUNT] = name ""
  ENTRY_VALUE[ENTRY_COUNT] = value
  ENTRY_PLACE[ENTRY_COUNT] = place
  return ENTRY_COUNT
}

function add_item(list, value) {
  SIZE[list]++
  PART[list, SIZE[list]] = value
}

# An entry takes the position of an earlier one with its key.
function set_entry(table, entry,   name) {
  name = ENTRY_KEY[entry]
  if (!((table, name) in POSITION)) POSITION[table, name] = ++SIZE[table]
  PART[table, POSITION[table, name]] = entry
}

function set_entries(table, other,   i) {
  for (i = 1; i <= SIZE[other]; i++) set_entry(table, PART[other, i])
}

# These two give 0 for a key that the table lacks.
function entry_at(table, name) {
  return (table, name) in POSITION ? PART[table, POSITION[table, name]] : 0
}

function value_at(table, name) {
  return (table, name) in POSITION ? ENTRY_VALUE[entry_at(table, name)] : 0
}

function is_scalar(value) {
  return KIND[value] != "list" && KIND[value] != "table"
}

# The value at a position of a list or a table.
function value_in(collection, position) {
  return KIND[collection] == "list" ? PART[collection, position] : ENTRY_VALUE[PART[collection, position]]
}

# These two make a copy of a list or table, with other values for its parts.
function empty_like(collection) {
  return new_value(KIND[collection], "", VALUE_PLACE[collection])
}

function add_like(copy, part, value) {
  if (KIND[copy] == "list") add_item(copy, value)
  else set_entry(copy, new_entry(ENTRY_KEY[part], value, ENTRY_PLACE[part]))
}

# As the script holds a value: see values/values.sh.
function held_value(value,   kind, names, i, words) {
  kind = KIND[value]
  if (kind == "null") return ""
  if (kind == "true" || kind == "false") return "b" kind
  if (is_scalar(value)) return (kind == "text" ? "s" : "n") SPELLING[value]
  if (kind == "table") order_keys(value, names)
  for (i = 1; i <= SIZE[value]; i++) {
    if (kind == "list") words[i] = " " held_part(PART[value, i])
    else words[i] = " " quoted(names[i]) " " held_part(value_at(value, names[i]))
  }
  return (kind == "list" ? "l" : "t") joined(words, 1, SIZE[value], "")
}

function held_part(value) {
  return is_scalar(value) ? quoted(held_value(value)) : nestable(held_value(value))
}

# As in Node, the keys that could be positions in a list come first, in rising order.
function order_keys(table, names,   i, name, count, others, other_count) {
  for (i = 1; i <= SIZE[table]; i++) {
    name = ENTRY_KEY[PART[table, i]]
    if (name ~ /^(0|[1-9][0-9]*)$/ && name + 0 < 4294967295) names[++count] = name
    else others[++other_count] = name
  }
  sort_numbers(names, 1, count + 0)
  for (i = 1; i <= other_count; i++) names[count + i] = others[i]
}
