# Whether a name leaves no doubt that it holds a secret, as db_password does and password_encryption does not.
function holds_secret(name) {
  name = tolower(name)
  sub(/[_-](hash|[0-9]+)$/, "", name)
  return name ~ /(password|passwd|passphrase|secret|secret[_-]?(access[_-]?)?key|token|api[_-]?key|[_-]pass|^pass)s?$/
}
