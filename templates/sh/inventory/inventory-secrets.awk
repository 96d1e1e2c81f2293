# Which of a host's variables are secrets, whatever the contract says.
# Of the variable whose value was filled in last.
function is_made_from_secret(name,   source) {
  for (source in USED) if (holds_secret(source) || (source in MAKES_PASSWORD)) return 1
  return holds_secret(name)
}

# Shorter text is a switch or a count, which other values may hold by chance.
function note_secret_texts(value,   i) {
  if (length(SPELLING[value]) >= 6) SECRET_TEXTS[SPELLING[value]] = 1
  for (i = 1; i <= SIZE[value]; i++) note_secret_texts(value_in(value, i))
}

function holds_secret_text(value,   secret, i) {
  for (secret in SECRET_TEXTS) if (index(SPELLING[value], secret)) return 1
  for (i = 1; i <= SIZE[value]; i++) if (holds_secret_text(value_in(value, i))) return 1
  return 0
}
