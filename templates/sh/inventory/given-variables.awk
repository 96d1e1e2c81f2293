# Fills GIVEN with the entries that the inventory has for the host being read, by their names in a scenario.
function gather_given(host,   i, name, entries) {
  split("", GIVEN)
  for (i = 1; i <= VARIABLE_COUNT; i++) {
    name = VARIABLE_NAME[i]
    if (name ~ /^ansible_/) {
      if (!(name in FIELD_OF)) name_unknown_setting(VARIABLE[name])
    } else if (name != canonical(name) && (canonical(name) in VARIABLE))
      leave_out(ENTRY_PLACE[VARIABLE[name]], "`" name "`",
        "the host also has `" canonical(name) "`, which is the same name in a scenario")
    else add_given(VARIABLE[name])
  }
  entries = host in NATIVE_VARIABLES ? NATIVE_VARIABLES[host] : 0
  for (i = 1; i <= SIZE[entries]; i++) {
    IS_NATIVE_VARIABLE[PART[entries, i]] = 1
    add_given(PART[entries, i])
  }
}

function add_given(entry,   name) {
  name = canonical(ENTRY_KEY[entry])
  GIVEN[name] = entry
  if (!(name in IS_DECLARED) && !IS_UNDECLARED[name]++) UNDECLARED[++UNDECLARED_COUNT] = entry
}

function canonical(name) {
  return replaced(name, "-", "_")
}

# One may be a declared name that is misspelt.
function warn_of_undeclared(   i, entry) {
  for (i = 1; i <= UNDECLARED_COUNT; i++) {
    entry = UNDECLARED[i]
    if (!(ENTRY_KEY[entry] in IS_REFERRED_TO))
      warn_at(ENTRY_PLACE[entry], "the site has no variable " ENTRY_KEY[entry] ", so no step sees it")
  }
}
