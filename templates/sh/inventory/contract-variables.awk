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
function settle_variables(host,   variable, name, names, name_count, declarations, counts, i, number, numbers) {
  for (variable = 1; variable <= DECLARATION_COUNT; variable++) {
    if (!is_in_group(DECLARED_IN[variable])) continue
    name = DECLARED_NAME[variable]
    if (!counts[name]++) names[++name_count] = name
    declarations[name] = declarations[name] " " variable
  }
  for (i = 1; i <= name_count; i++)
    if ((number = settle_variable(host, names[i], declarations[names[i]]))) numbers = numbers " " number
  return numbers
}

# Gives the number of its value, or 0 if it has none. Each group of the host may have a declaration of it.
function settle_variable(host, name, spaced_declarations,   declarations, count, value, is_secret, i, number) {
  count = split(spaced_declarations, declarations, " ")
  if (!(name in GIVEN)) return default_for(host, declarations, count)
  if (!(value = given_value(GIVEN[name]))) return cannot_honour(GIVEN[name])
  if (KIND[value] == "null") return default_for(host, declarations, count)
  is_secret = IS_SECRET[declarations[1]] || is_made_from_secret(GIVEN[name])
  warn_of_kept_digits(value)
  for (i = 1; i <= count; i++) number = checked_value(declarations[i], value, is_secret)
  return number
}

function given_value(entry,   value, source) {
  split("", USED)
  value = entry in IS_NATIVE_VARIABLE ? with_environment(ENTRY_VALUE[entry]) : filled_variable(ENTRY_KEY[entry], 0)
  for (source in USED) IS_REFERRED_TO[source] = 1
  return value
}

function checked_value(variable, value, is_secret,   held, secrecy, identity) {
  held = held_value(value)
  secrecy = is_secret ? "whole" : masks_secret_parts(value) ? "in_parts" : ""
  identity = variable SUBSEP secrecy SUBSEP held
  if (!(identity in NUMBER_OF)) NUMBER_OF[identity] = ++SITE_VALUE_COUNT
  # A value that does not fit is a fault at each place that gives it.
  if (!IS_SENT[NUMBER_OF[identity], VALUE_PLACE[value]]++)
    printf "check_site_value %d %s %s %s %s\n", NUMBER_OF[identity], INPUT_FUNCTION[variable], quoted(secrecy),
      quoted(VALUE_PLACE[value]), quoted(held)
  return NUMBER_OF[identity]
}

function default_for(host, declarations, count,   i, variable, chosen, needed) {
  for (i = 1; i <= count; i++) {
    variable = declarations[i]
    if (DEFAULT_SLOT[variable] == "") {
      if (!needed && !IS_OPTIONAL[variable]) needed = variable
    } else if (!chosen) chosen = variable
    else if (DEFAULT_SOURCE[variable] != DEFAULT_SOURCE[chosen])
      return fault_at(MEMBER_PLACE[host], HOST_NAME " needs its own " WRITTEN_NAME[chosen] ", since the defaults of " \
        SITE_GROUP[DECLARED_IN[chosen]] " and " SITE_GROUP[DECLARED_IN[variable]] " differ")
  }
  if (chosen) return default_value(chosen)
  if (!needed) return 0
  return fault_at(MEMBER_PLACE[host], HOST_NAME " has no " WRITTEN_NAME[needed] ", which the group " \
    SITE_GROUP[DECLARED_IN[needed]] " needs")
}

function default_value(variable) {
  if (variable in NUMBER_OF_DEFAULT) return NUMBER_OF_DEFAULT[variable]
  printf "keep_site_default %d %s %s %s\n", ++SITE_VALUE_COUNT, INPUT_FUNCTION[variable],
    quoted(DEFAULT_SLOT[variable]), quoted(DEFAULT_SOURCE[variable])
  return NUMBER_OF_DEFAULT[variable] = SITE_VALUE_COUNT
}

function warn_of_kept_digits(value,   i) {
  if (value in BASE_IN_ANSIBLE)
    warn_at(VALUE_PLACE[value], "Ansible takes this for a number in base " BASE_IN_ANSIBLE[value] ", and scc keeps it as text")
  for (i = 1; i <= SIZE[value]; i++) warn_of_kept_digits(value_in(value, i))
}
