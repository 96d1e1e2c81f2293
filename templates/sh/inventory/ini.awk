# Adds the open document, in Ansible's INI, to the inventory. SECTION_GROUP and SECTION_KIND say where a line belongs.
function read_ini(   known_groups, most_faults, is_declared, line) {
  FORMAT = "INI"
  known_groups = GROUP_COUNT
  # A file that is no inventory would otherwise give an error for every line.
  most_faults = FAULT_COUNT + 20
  SECTION_GROUP = group_named("ungrouped", DOCUMENT ":1")
  SECTION_KIND = "hosts"
  is_declared["all"] = is_declared["ungrouped"] = 1
  for (go_to_content(); LINE <= LINE_COUNT && FAULT_COUNT < most_faults; go_to_content()) {
    line = trimmed(REST)
    if (line !~ /^;/) read_ini_line(line, is_declared)
  }
  while (++known_groups <= GROUP_COUNT && FAULT_COUNT < most_faults) check_declared(GROUP[known_groups], is_declared)
}

function read_ini_line(line, is_declared) {
  if (has_odd_space(line)) unreadable("this line holds a space that is not a plain one; type it again")
  if (length(line) > 100000) unreadable("a line may have 100,000 characters; move long values to group_vars")
  if (line ~ /^\[[^]: \t]+(:[A-Za-z][A-Za-z0-9_]+)?\][ \t]*([#;].*)?$/) open_section(line, is_declared)
  else if (line ~ /^\[[^]:]*\]?$/) invalid(HERE, "this is not a section", "write [GROUP], with no spaces")
  else if (SECTION_KIND == "hosts") read_host_line(line)
  else if (SECTION_KIND == "vars") read_group_variable(line)
  else if (SECTION_KIND == "children") read_child_line(line)
}

function open_section(line, is_declared,   parts) {
  SECTION_KIND = split(substr(line, 2, index(line, "]") - 2), parts, ":") == 2 ? parts[2] : "hosts"
  SECTION_GROUP = group_named(parts[1], HERE)
  if (SECTION_KIND != "vars") is_declared[parts[1]] = 1
  if (SECTION_KIND !~ /^(hosts|vars|children)$/)
    invalid(HERE, "a section cannot be `:" SECTION_KIND "`", "write [GROUP], [GROUP:vars] or [GROUP:children]")
}

function check_declared(group, is_declared,   name) {
  name = MEMBER_NAME[group]
  if (!(name in is_declared))
    invalid(MEMBER_PLACE[group], "there is no group `" name "`", "check its spelling, or add a [" name "] section")
}

function read_host_line(line,   words, count, is_cut, variables, i) {
  count = split_words(line, words)
  is_cut = IS_WORD_CUT
  if (count < 1) return invalid(HERE, "a quote is not closed", "close it on the same line")
  variables = new_value("table")
  for (i = 2; i <= count; i++) if (!read_ini_setting(words[i], variables)) return 0
  # A comment needs no space before it here, so it can take the end of a password.
  if (is_cut && count > 1)
    warn_at(HERE, "the value of " trimmed(substr(words[count], 1, index(words[count], "=") - 1)) \
      " ends before the #, as in Ansible; put it in quotes if the # is part of it")
  return add_hosts(SECTION_GROUP, words[1], HERE, variables)
}

# A comment ends a number or quoted text, but bare text runs to the end of the line.
function read_group_variable(line,   equals, written) {
  if (!read_ini_setting(line, OWN_VARIABLES[SECTION_GROUP])) return
  equals = index(line, "=")
  written = trimmed(substr(line, equals + 1))
  if (written ~ /[ \t]#/ && SPELLING[ini_value(written)] == written)
    warn_at(HERE,
      "the value of " trimmed(substr(line, 1, equals - 1)) " includes the # and what follows it, as in Ansible")
}

function read_ini_setting(setting, variables,   equals, name) {
  equals = index(setting, "=")
  name = equals ? trimmed(substr(setting, 1, equals - 1)) : ""
  if (name !~ /^[^ \t]+$/)
    return invalid(HERE, "this is not a setting", "write name=value, with quotes around a value that has spaces")
  set_entry(variables, new_entry(name, ini_value(trimmed(substr(setting, equals + 1))), HERE))
  return 1
}

# A name ends at a blank, so a `#` starts a comment only after one, or where the rest could be no name.
function read_child_line(line) {
  if (line !~ /^[^]: \t]+[ \t]*(#.*)?$/)
    return invalid(HERE, "this is not the name of a group", "write one group a line")
  if (line !~ /^[^]: \t]+([ \t]+#.*)?$/) unreadable("put a space before the comment")
  sub(/[ \t].*/, "", line)
  join_group(group_named(line, HERE), SECTION_GROUP)
}
