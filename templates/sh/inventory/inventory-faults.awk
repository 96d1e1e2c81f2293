# Faults and warnings, as shell code. Reading goes on after these, and ends at `stop_at`.
# Each kind of fault gives 0, so that a function can end with `return invalid(...)`.
function fault(message, help) {
  FAULT_COUNT++
  if (is_news(message)) printf "site_fault %s %s\n", quoted(message), quoted(help)
  return 0
}

function fault_at(place, message, help) {
  return fault(place ": " message, help)
}

function invalid(place, reason, help) {
  return fault_at(place, "this is not a valid inventory: " reason, help)
}

function warn_at(place, message) {
  if (is_news(place ": " message)) printf "log warn %s\n", quoted(place ": " message)
}

# What a group says is met again with each of its hosts.
function is_news(line) {
  return !SAID[line]++
}

function leave_out(place, name, reason) {
  warn_at(place, name " is left out: " reason)
}

# Notes why a value cannot be had. Whether that matters is for the caller to say.
function unusable(reason, place) {
  WHY_UNUSABLE = reason
  WHERE_UNUSABLE = place
  return 0
}

# A fault that has a place of its own calls the value by its name in a scenario, and any other as the entry does.
function cannot_honour(entry, name,   subject) {
  subject = WHERE_UNUSABLE == "" ? ENTRY_PLACE[entry] ": " ENTRY_KEY[entry] : WHERE_UNUSABLE ": " name
  return fault(subject " cannot be honoured: " WHY_UNUSABLE, "write the value out")
}

function stop_at_too_many_hosts(place) {
  stop_at(place, "the inventory is past the limit of 20,000 hosts", "narrow the range, or split the inventory")
}

function is_too_many_hosts(count) {
  return count > 20000
}

# Ranges, groups and references can make very many values out of a small file.
function count_values(count, place) {
  VALUES_WRITTEN_OUT += count
  if (VALUES_WRITTEN_OUT > 4000000)
    stop_at(place, "the inventory, written out for each host, is past the limit of 4,000,000 values",
      "split the inventory")
}
