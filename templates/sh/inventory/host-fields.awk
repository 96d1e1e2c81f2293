# Checks the fields of the host being read, and gives them as the script holds a table.
function held_fields(   names, count, i, name, words) {
  count = split("host port username password private_key passphrase sudo_password sudo jump host_key " \
    "connect_timeout transport tty ssh_config ssh_options", names, " ")
  for (i = 1; i <= count; i++) {
    name = names[i]
    if (name in FIELD) words = words " " quoted(name) " " quoted(held_field(name, FIELD[name]))
  }
  if ("private_key" in FIELD) words = words " " quoted("private_key_base") " " quoted(key_folder(FIELD["private_key"]))
  return "t" words
}

function held_field(name, value) {
  if (name == "ssh_options" || (name == "transport" && !is_scalar(value))) return held_words(value)
  if (name == "jump") return "s" checked_hops(value)
  if (name == "port") return "n" checked_port(value)
  check_text_field(name, SPELLING[value], VALUE_PLACE[value])
  return "s" SPELLING[value]
}

function check_text_field(name, written, place) {
  if (name == "host" && !is_address(written)) cannot_be(written, place, "an address")
  if (name == "username" && with_plain_letters(written) !~ /^[!-,.-~][!-~]*$/)
    cannot_be(written, place, "a user's name")
  if (name == "transport" && written !~ /^(auto|ssh2|openssh|local)$/)
    fault_at(place, "there is no transport \"" written "\"", "use auto, ssh2, openssh, local, or a command as a list")
  if (name ~ /^(connect_timeout|tty|sudo)$/ && is_news(place " " name " " written))
    printf "check_site_field %s %s %s\n", quoted(place), name, quoted("s" written)
}

function cannot_be(written, place, what) {
  fault_at(place, "\"" json(written) "\" cannot be " what)
}

function held_words(value,   list, words, i) {
  list = new_value("list")
  add_items(list, value)
  for (i = 1; i <= SIZE[list]; i++) words[i] = "s" SPELLING[PART[list, i]]
  return listed(words, SIZE[list])
}

# In scc's own format a hop may name another host, whose settings would be lost if that were left out.
function checked_hops(value,   list, i, written, hops, count) {
  list = new_value("list")
  add_items(list, value)
  for (i = 1; i <= SIZE[list]; i++) written = written (i > 1 ? "," : "") SPELLING[PART[list, i]]
  if (written == "") cannot_be("", VALUE_PLACE[value], "an address")
  count = split(written, hops, /,/)
  for (i = 1; i <= count; i++) {
    hops[i] = trimmed(hops[i])
    if (!is_address(hops[i])) cannot_be(hops[i], VALUE_PLACE[value], "an address")
    if ((hops[i] in IS_STRAY) && entry_at(OWN_FIELDS, "jump"))
      fault_at(VALUE_PLACE[value], "the jump host " hops[i] " is in no group of the site",
        "write its [user@]address[:port] as the jump")
  }
  return joined(hops, 1, count, ",")
}

function checked_port(value,   port) {
  port = SPELLING[value] ~ /^[0-9]+$/ ? number_in_base(SPELLING[value], 10) : 0
  if (port < 1 || port > 65535) cannot_be(SPELLING[value], VALUE_PLACE[value], "a port")
  return port
}

# A relative path starts at the file that wrote it.
function key_folder(key,   file) {
  file = VALUE_PLACE[key]
  sub(/:[0-9]+$/, "", file)
  return "s" FOLDER_OF[file]
}

# Nothing that ssh or a shell could take for an option or for code.
function is_host_name(name) {
  return is_address(name) && name !~ /[][]/
}

function is_address(address) {
  return with_plain_letters(address) ~ /^[]A-Za-z0-9_.:@%+[-]+$/ && address !~ /^[-.]|[@[]-/
}

# Awk does not know the letters beyond ASCII. These are those of Latin, Greek, Cyrillic and Chinese script.
function with_plain_letters(name) {
  if (name !~ /[\200-\377]/) return name
  gsub(/\303[\200-\226\230-\266\270-\277]|[\304-\311\320\321][\200-\277]/, "x", name)
  gsub(/\316[\221-\241\243-\277]|\317[\200-\216]/, "x", name)
  gsub(/(\344[\270-\277]|[\345-\351][\200-\277])[\200-\277]/, "x", name)
  return name
}
