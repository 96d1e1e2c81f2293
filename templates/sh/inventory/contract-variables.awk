# The variables that the contract declares for the host being read. The script converts and checks each value as it
# does an input. Many hosts have the same one, so each has a number, by which the script keeps it once it is checked.
function declare_variable(record,   variable) {
  variable = ++DECLARATION_COUNT
  DECLARED_NAME[variable] = A[record + 1] ""
  WRITTEN_NAME[variable] = A[record + 2] ""
  INPUT_FUNCTION[variable] = A[record + 3]
  IS_SECRET[variable] = A[record + 4] != ""
  IS_OPTIONAL[variable] = A[record + 5] != ""
  DEFAULT_SLOT[variable] = A[record + 6] ""
  DEFAULT_SOURCE[variable] = A[record + 7] ""
  DECLARED_IN[variable] = SITE_GROUP_COUNT
  IS_DECLARED[A[record + 1]] = 1
}

# Gives the numbers of the host's values, each after a space.
function settle_variables(host,   names, count, declarations, values, i, name, number, numbers) {
  count = declared_names(names, declarations)
  # All are filled in first, since any may hold the secret of a later one.
  split("", SECRET_TEXTS)
  for (i = 1; i <= count; i++) values[i] = given_value(names[i], first_of(declarations[names[i]]))
  for (i = 1; i <= count; i++) {
    if (!values[i]) continue
    name = names[i]
    if (KIND[values[i]] == "null") number = default_for(host, declarations[name])
    else number = checked_value(values[i], declarations[name], IS_SECRET_HERE[name] || holds_secret_text(values[i]))
    if (number) numbers = numbers " " number
  }
  return numbers
}

# Each group of the host may declare a name, so `declarations` has their numbers, with spaces between.
function declared_names(names, declarations,   variable, name, count) {
  for (variable = 1; variable <= DECLARATION_COUNT; variable++) {
    if (!is_in_group(DECLARED_IN[variable])) continue
    name = DECLARED_NAME[variable]
    if (!(name in declarations)) names[++count] = name
    declarations[name] = declarations[name] " " variable
  }
  return count
}

function first_of(spaced_numbers,   numbers) {
  split(spaced_numbers, numbers, " ")
  return numbers[1]
}

# Gives 0 after a fault.
function given_value(name, variable,   entry, value, source) {
  if (!(name in GIVEN)) return new_value("null")
  entry = GIVEN[name]
  split("", USED)
  value = entry in IS_NATIVE_VARIABLE ? with_environment(ENTRY_VALUE[entry]) : filled_variable(ENTRY_KEY[entry], 0)
  for (source in USED) IS_REFERRED_TO[source] = 1
  if (!value) return cannot_honour(entry, WRITTEN_NAME[variable])
  IS_SECRET_HERE[name] = is_made_from_secret(name)
  if (IS_SECRET_HERE[name] || IS_SECRET[variable]) note_secret_texts(value)
  warn_of_kept_digits(value)
  return value
}

# The value must fit each declaration, and is kept as the first makes it.
function checked_value(value, spaced_declarations, is_secret,   declarations, i, held, identity) {
  for (i = split(spaced_declarations, declarations, " "); i >= 1; i--) {
    held = held_value(with_text_where_wanted(value, declarations[i], ""))
    identity = declarations[i] SUBSEP is_secret SUBSEP held
    if (!(identity in NUMBER_OF)) NUMBER_OF[identity] = ++SITE_VALUE_COUNT
    # A value that does not fit is a fault at each place that gives it.
    if (!IS_SENT[NUMBER_OF[identity], VALUE_PLACE[value]]++)
      printf "check_site_value %d %s %s %s %s\n", NUMBER_OF[identity], INPUT_FUNCTION[declarations[i]],
        quoted(is_secret ? "secret" : ""), quoted(VALUE_PLACE[value]), quoted(held)
  }
  return NUMBER_OF[identity]
}

# Where the contract wants text, `yes` is that word. A path has `*` for the items of a list, and /KEY for a field.
function with_text_where_wanted(value, variable, path,   copy, i, step) {
  if (KIND[value] == "null") return value
  if (is_scalar(value)) return (variable, path) in WANTS_TEXT ? new_value("text", SPELLING[value]) : value
  copy = empty_like(value)
  for (i = 1; i <= SIZE[value]; i++) {
    step = KIND[value] == "list" ? "*" : "/" ENTRY_KEY[PART[value, i]]
    add_like(copy, PART[value, i], with_text_where_wanted(value_in(value, i), variable, path step))
  }
  return copy
}

function warn_of_kept_digits(value,   i) {
  if (value in BASE_IN_ANSIBLE)
    warn_at(VALUE_PLACE[value],
      "Ansible takes this for a number in base " BASE_IN_ANSIBLE[value] ", and scc keeps it as text")
  for (i = 1; i <= SIZE[value]; i++) warn_of_kept_digits(value_in(value, i))
}
