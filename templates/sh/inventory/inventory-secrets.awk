# Whether a name leaves no doubt that it holds a secret, as db_password does and password_encryption does not.
function holds_secret(name) {
  name = tolower(name)
  sub(/[_-](hash|[0-9]+)$/, "", name)
  return name ~ /(password|passwd|passphrase|secret|secret[_-]?(access[_-]?)?key|token|api[_-]?key|[_-]pass|^pass)s?$/
}

# Of the entry whose value was filled in last.
function is_made_from_secret(entry,   source) {
  for (source in USED) if (holds_secret(source) || (source in MAKES_PASSWORD)) return 1
  return holds_secret(ENTRY_KEY[entry])
}

# Has the script mask what a value keeps under the name of a secret, at any depth, and says whether there is any.
function masks_secret_parts(value,   i, part, has_any) {
  for (i = 1; i <= SIZE[value]; i++) {
    part = PART[value, i]
    if (KIND[value] == "table" && holds_secret(ENTRY_KEY[part])) {
      mask_value(held_value(ENTRY_VALUE[part]))
      has_any = 1
    } else if (masks_secret_parts(value_in(value, i))) has_any = 1
  }
  return has_any
}

function mask_value(held) {
  if (!IS_MASKED[held]++) printf "add_secret_value %s\n", quoted(held)
}
