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

function held_field(name, value,   written) {
  if (name == "ssh_options" || (name == "transport" && !is_scalar(value))) return held_words(value)
  written = is_scalar(value) ? SPELLING[value] : joined_spellings(value, ",")
  if (name == "port") return held_port(value)
  if (name == "tty" || name == "sudo") return held_switch(name, value)
  if (name == "connect_timeout" && is_news(VALUE_PLACE[value] " timeout " written))
    printf "check_site_timeout %s %s\n", quoted(VALUE_PLACE[value]), quoted("s" written)
  if (name == "host" && !is_host_name(written, 1)) cannot_be(value, "an address")
  if (name == "username" && (written ~ /^-|[\001-\040\177]|\302[\200-\237]/ || has_odd_space(written)))
    cannot_be(value, "a user's name")
  if (name == "transport" && written !~ /^(auto|ssh2|openssh|local)$/) cannot_be(value, "a transport")
  if (name == "host_key" && !is_fingerprint(written)) cannot_be(value, "a host key's SHA256: fingerprint")
  return "s" written
}

function cannot_be(value, what) {
  fault_at(VALUE_PLACE[value], (KIND[value] == "number" ? SPELLING[value] : "\"" json(SPELLING[value]) "\"") " cannot be " what)
}

function held_words(value,   list, words, i) {
  list = new_value("list")
  add_items(list, value)
  for (i = 1; i <= SIZE[list]; i++) words[i] = "s" SPELLING[PART[list, i]]
  return listed(words, SIZE[list])
}

function joined_spellings(list, between,   words, i) {
  for (i = 1; i <= SIZE[list]; i++) words[i] = SPELLING[PART[list, i]]
  return joined(words, 1, SIZE[list], between)
}

function held_port(value,   port) {
  port = SPELLING[value] ~ /^[0-9]+$/ ? number_in_base(SPELLING[value], 10) : 0
  if (port < 1 || port > 65535) cannot_be(value, "a port")
  return "n" port
}

function held_switch(name, value,   word) {
  word = tolower(SPELLING[value])
  if (word !~ /^(true|yes|on|1|false|no|off|0)$/) cannot_be(value, "the setting " name ", which is true or false")
  return word ~ /^(true|yes|on|1)$/ ? "btrue" : "bfalse"
}

# A relative path starts at the file that wrote it.
function key_folder(key,   file) {
  file = VALUE_PLACE[key]
  sub(/:[0-9]+$/, "", file)
  return SPELLING[key] ~ /^(\/|~\/|~$)/ ? "" : "s" FOLDER_OF[file]
}

function is_fingerprint(written) {
  sub(/=$/, "", written)
  return written ~ /^SHA256:[A-Za-z0-9+\/]+$/ && length(written) == length("SHA256:") + 43
}

# Nothing that ssh or a shell could take for an option or for code.
function is_host_name(name, is_address) {
  name = with_plain_letters(name)
  if (is_address) gsub(/[][]/, "x", name)
  return name ~ /^[A-Za-z0-9_.:@%+-]+$/ && name !~ /^[-.]|@-/
}

# Awk does not know the letters beyond ASCII. These are those of Latin, Greek, Cyrillic and Chinese script.
function with_plain_letters(name) {
  if (name !~ /[\200-\377]/) return name
  gsub(/\303[\200-\226\230-\266\270-\277]|[\304-\311\320\321][\200-\277]|\316[\221-\241\243-\277]|\317[\200-\216]/, "x", name)
  gsub(/(\344[\270-\277]|[\345-\351][\200-\277])[\200-\277]/, "x", name)
  return name
}
