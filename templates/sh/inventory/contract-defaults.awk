# What a host gets for a declared variable that the inventory does not give it.
# Gives 0 for a variable that stays unset, and after a fault.
function default_for(host, spaced_declarations,   declarations, count, i, variable, chosen, rival) {
  count = split(spaced_declarations, declarations, " ")
  for (i = 1; i <= count; i++) {
    variable = declarations[i]
    if (DEFAULT_SLOT[variable] == "" && !IS_OPTIONAL[variable])
      return fault_at(MEMBER_PLACE[host], HOST_NAME " has no " WRITTEN_NAME[variable] ", which the group " \
        SITE_GROUP[DECLARED_IN[variable]] " needs", help_to_give(variable))
    if (DEFAULT_SLOT[variable] == "") continue
    if (!chosen) chosen = variable
    if (!rival && DEFAULT_SOURCE[variable] != DEFAULT_SOURCE[chosen]) rival = variable
  }
  if (!rival) return chosen ? default_value(chosen) : 0
  return fault_at(MEMBER_PLACE[host], HOST_NAME " needs its own " WRITTEN_NAME[rival] ", since the defaults of " \
    SITE_GROUP[DECLARED_IN[chosen]] " and " SITE_GROUP[DECLARED_IN[rival]] " differ", help_to_give(rival))
}

function help_to_give(variable) {
  return "give " WRITTEN_NAME[variable] " to the host, or to the whole group " SITE_GROUP[DECLARED_IN[variable]]
}

function default_value(variable) {
  if (variable in NUMBER_OF_DEFAULT) return NUMBER_OF_DEFAULT[variable]
  printf "keep_site_default %d %s %s %s\n", ++SITE_VALUE_COUNT, INPUT_FUNCTION[variable],
    quoted(DEFAULT_SLOT[variable]), quoted(DEFAULT_SOURCE[variable])
  return NUMBER_OF_DEFAULT[variable] = SITE_VALUE_COUNT
}
