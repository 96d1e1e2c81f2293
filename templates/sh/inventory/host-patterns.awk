# Adds the hosts of a pattern such as web[01:20].example.com:2222 to a group. Gives 0 after a fault.
function add_hosts(group, pattern, place, variables,   address, names, count, i, is_new, host) {
  if (length(pattern) > 300) return invalid(place, "this is too long for a host", "write one host a line")
  split_port(pattern, address)
  if (!(count = expand_ranges(address["name"], place, names))) return 0
  count_values(count * (1 + SIZE[variables]), place)
  for (i = 1; i <= count; i++) {
    is_new = !(names[i] in HOST_BY_NAME)
    host = host_named(names[i], place)
    join_group(host, group)
    # Ansible takes the port only from the first line that names a host.
    if (is_new && address["port"] != "")
      set_entry(OWN_VARIABLES[host], new_entry("ansible_port", new_value("number", address["port"], place), place))
    warn_of_second_address(host, entry_at(variables, "ansible_host"))
    set_entries(OWN_VARIABLES[host], variables)
  }
  return 1
}

# A later file is meant to override. Within one, a line was more likely copied and left with its old name.
function warn_of_second_address(host, entry,   earlier, value) {
  if (!entry) return
  earlier = ADDRESS_FILE[host] == DOCUMENT ? value_at(OWN_VARIABLES[host], "ansible_host") : 0
  ADDRESS_FILE[host] = DOCUMENT
  value = ENTRY_VALUE[entry]
  if (earlier && is_scalar(earlier) && is_scalar(value) && SPELLING[earlier] "" != SPELLING[value] "")
    warn_at(ENTRY_PLACE[entry], MEMBER_NAME[host] \
      " has another address earlier in this file, and only this one counts; two machines need two names")
}

function split_port(pattern, address,   name, port) {
  name = pattern
  if (match(pattern, /:[0-9]+$/)) {
    name = substr(pattern, 1, RSTART - 1)
    port = without_leading_zeros(substr(pattern, RSTART + 1))
  }
  if (is_bracketed_address(name)) name = substr(name, 2, length(name) - 2)
  else if (name !~ /^([^]:[]|\[[^]]*\])+$/) {
    name = pattern
    port = ""
  }
  address["name"] = name
  address["port"] = port
}

function is_bracketed_address(name) {
  return name ~ /^\[[0-9.]+\]$/ || (name ~ /^\[[0-9a-fA-F:.]+(%[A-Za-z0-9_]+)?\]$/ && name ~ /:.*:/)
}

# Fills `names`, and gives how many there are.
function expand_ranges(pattern, place, names,   count, before, range, choices, choice_count) {
  if (!is_host_pattern(pattern, place)) return 0
  names[count = 1] = ""
  while (match(pattern, /\[[^][]*\]/)) {
    before = substr(pattern, 1, RSTART - 1)
    range = substr(pattern, RSTART + 1, RLENGTH - 2)
    pattern = substr(pattern, RSTART + RLENGTH)
    if (!(choice_count = range_choices(range, place, choices))) return 0
    if (is_too_many_hosts(count * choice_count)) stop_at_too_many_hosts(place)
    count = add_endings(names, count, before, choices, choice_count)
  }
  choices[1] = ""
  return add_endings(names, count, pattern, choices, 1)
}

# From the last name back, so that none is overwritten before it is used.
function add_endings(names, count, between, endings, ending_count,   i, k, stem) {
  for (i = count; i >= 1; i--) {
    stem = names[i] between
    for (k = 1; k <= ending_count; k++) names[(i - 1) * ending_count + k] = stem endings[k]
  }
  return count * ending_count
}

function is_host_pattern(pattern, place,   outside) {
  outside = pattern
  gsub(/\[[^][]*\]/, "", outside)
  if (outside ~ /[][]/) return invalid(place, "a bracket has no partner", range_help())
  # A colon is at home only in an IPv6 address, which has several.
  if (pattern == "" || outside ~ /[ \t\n\r\f=,"']|^[-!]|^[^:]*:[^:]*$/ || has_odd_space(outside))
    return invalid(place, "this is not the name of a host",
      "write NAME or NAME:PORT; settings for a group go under [GROUP:vars]")
  return 1
}

# Fills `choices` from a range such as 01:20, a:f or 1:9:2, and gives how many there are.
function range_choices(range, place, choices,   letters, ends, is_letters, first, last, step, width, count) {
  letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
  step = split(range, ends, ":") == 3 ? ends[3] + 0 : 1
  is_letters = range ~ /^[A-Za-z]:[A-Za-z](:[0-9]+)?$/
  first = is_letters ? index(letters, ends[1]) : ends[1] + 0
  last = is_letters ? index(letters, ends[2]) : ends[2] + 0
  width = ends[1] ~ /^0./ ? length(ends[1]) : 0
  if (!(is_letters || range ~ /^[0-9]*:[0-9]+(:[0-9]+)?$/) || first > last || step == 0 ||
      (width && length(ends[2]) != width) || length(ends[2]) > 15)
    return invalid(place, "[" range "] is not a range", range_help())
  if (is_too_many_hosts(int((last - first) / step) + 1)) stop_at_too_many_hosts(place)
  for (; first <= last; first += step)
    choices[++count] = is_letters ? substr(letters, first, 1) : sprintf("%0" (width ? width : 1) ".0f", first)
  return count
}

function range_help() {
  return "write a range as web[01:20], db[a:f] or, with a step, web[1:9:2]"
}
