# Takes what a provider printed: a list of hosts, a table of them by name, one host, or one a line; any of them also
# under `hosts`. For each it gives the code `"$1" NAME JSON FAULT TAGS` and then fields and values, with `=` before a variable.
function get(table, name) {
  return (table, name) in PLACE ? kid[table, PLACE[table, name]] : 0
}

function compact(value,   i, parts) {
  if (!is_compound(value)) return type[value] == "s" ? "\"" json(text[value]) "\"" : text[value]
  for (i = 1; i <= size[value]; i++) parts = parts (i > 1 ? "," : "") (type[value] == "t" ? "\"" json(key[value, i]) "\":" : "") compact(kid[value, i])
  return type[value] == "t" ? "{" parts "}" : "[" parts "]"
}

function string(value) { return node("s", value) }

function opens(i) { return lines[i] ~ /^([{][ \t\r]*("|$)|\[[ \t\r]*([]{"]|$))/ }

# Lines of progress may come before the JSON, or among its lines when each is a document.
function find_documents(   i, first, rest) {
  if ((documents[1] = parse(all))) return 1
  for (i = 1; i <= line_count; i++) if (first || (first = opens(i))) rest = rest lines[i] "\n"
  if (!first) return 0
  if ((documents[1] = parse(rest))) return 1
  first = 0
  for (i = 1; i <= line_count; i++) if (opens(i) && !(documents[++first] = parse(lines[i]))) return 0
  return first
}

function add_items(document,   i, j, host, named, naming) {
  if (type[document] == "l") { for (i = 1; i <= size[document]; i++) items[++count] = kid[document, i]; return }
  if (is_compound(get(document, "hosts"))) return add_items(get(document, "hosts"))
  named = type[document] != "t"
  split("name host address ip hostname", naming, " ")
  for (i = 1; i <= 5; i++) if ((host = get(document, naming[i])) && type[host] != "t") named = 1
  # A table of texts could be anything, such as {"error": "quota exceeded"}.
  for (i = 1; i <= size[document]; i++) {
    host = kid[document, i]
    if (type[host] != "t" && (type[host] != "s" || text[host] !~ /^[^ \t\n]*[.:][^ \t\n]+$/)) named = 1
  }
  if (named) { items[++count] = document; return }
  for (i = 1; i <= size[document]; i++) {
    host = kid[document, i]
    items[++count] = node("t")
    put(items[count], "name", string(key[document, i]))
    if (type[host] == "s") put(items[count], "host", host)
    for (j = 1; j <= size[host]; j++) put(items[count], key[host, j], kid[host, j])
  }
}

function given(item, names,   i, each, many, value) {
  many = split(names, each, " ")
  for (i = 1; i <= many; i++) if ((value = get(item, each[i])) && type[value] != "z" && (type[value] != "s" || text[value] != "")) return value
  return 0
}

function split_address(n, place,   i) {
  sub(/^ssh:\/\//, "", place)
  if (match(place, /^.+@/)) {
    if (!field[n, "username"]) field[n, "username"] = string(substr(place, 1, RLENGTH - 1))
    place = substr(place, RLENGTH + 1)
  }
  if (place ~ /^(\[.+\]|[^:]+):[0-9]+$/) {
    match(place, /:[0-9]+$/)
    if (!field[n, "port"]) field[n, "port"] = node("n", substr(place, RSTART + 1) + 0)
    place = substr(place, 1, RSTART - 1)
  }
  field[n, "host"] = string(place ~ /^\[.+\]$/ ? substr(place, 2, length(place) - 2) : place)
}

function read_entry(n,   item, i, name) {
  if (type[items[n]] == "s") { item = node("t"); put(item, "host", items[n]); items[n] = item }
  item = items[n]
  for (i = 1; i <= field_count; i++) field[n, fields[i]] = given(item, fields[i] " " aliases[fields[i]])
  if (type[field[n, "host"]] == "s") split_address(n, text[field[n, "host"]])
  if (!(name = given(item, "name hostname"))) name = field[n, "host"]
  if (name && !is_compound(name)) uses[names[n] = text[name]]++
}

function list_entry(n,   name, i, value, tags, pairs, fault, jump) {
  name = names[n]
  # Unnamed hosts at one address, such as containers, are told apart by their ports.
  if (uses[name] > 1 && !given(items[n], "name")) name = name ":" (field[n, "port"] ? text[field[n, "port"]] : 22)
  put(items[n], "name", string(name))
  for (i = 1; i <= field_count - 3; i++) {
    if (!(value = field[n, fields[i]])) continue
    if (is_compound(value) && fields[i] != "transport") fault = fields[i] " must be a single value"
    pairs = pairs " " fields[i] " " quoted(tagged(value))
  }
  if (field[n, "port"] && text[field[n, "port"]] !~ /^[0-9]+$/) fault = "port must be a whole number"
  value = field[n, "jump"]
  for (i = 1; i <= size[value]; i++) jump = jump (i > 1 ? "," : "") text[kid[value, i]]
  if (value) pairs = pairs " jump " quoted("s" jump text[value])
  value = field[n, "tags"]
  if (type[value] == "l") for (i = 1; i <= size[value]; i++) tags = tags " " quoted(text[kid[value, i]])
  if (value && !is_compound(value)) tags = quoted(text[value])
  if ((value = field[n, "variables"]) && type[value] != "t") fault = "variables must be a table"
  for (i = 1; i <= size[value]; i++) {
    jump = key[value, i]
    gsub(/-/, "_", jump)
    pairs = pairs " " quoted("=" jump) " " quoted(tagged(kid[value, i]))
  }
  said = said "\"$1\" " quoted(name) " " quoted(compact(items[n])) " " quoted(fault) " " quoted(tags) pairs " || return\n"
}

function reject(cause, is_unreadable) { said = said "_fault=" quoted(cause) " _is_unreadable=" is_unreadable "\n" }

function list_hosts(   n, found) {
  field_count = split("host port username password passphrase sudo_password sudo host_key connect_timeout tty private_key transport jump tags variables", fields, " ")
  aliases["host"] = "address ip hostname"; aliases["username"] = "user"
  aliases["private_key"] = "identity_file key_filename"; aliases["variables"] = "vars"
  if (all !~ /[^ \t\r\n]/) return reject("printed nothing")
  if (!(found = find_documents())) return reject("printed no valid JSON", 1)
  for (n = 1; n <= found; n++) add_items(documents[n])
  for (n = 1; n <= count; n++) read_entry(n)
  if (!count) reject("printed no hosts")
  for (n = count; n > 0; n--) if (!(n in names)) reject("printed a host with no name or address (number " n ")", 1)
  for (n = 1; n <= count; n++) if (n in names) list_entry(n)
}

function main() {
  line_count = split(all = A[1], lines, "\n")
  list_hosts()
  give(said)
}
