# A number in Python's notation. It keeps its spelling where a scenario's own number would.
# Gives 0 for one that is to stay text, such as an id of 30 digits.
function number_value(written,   digits, size) {
  if (is_exact_number(written)) return new_value("number", written)
  digits = tolower(written)
  gsub(/^[-+]|_/, "", digits)
  digits = without_leading_zeros(digits)
  if (!is_exact_number(digits)) return 0
  if (digits ~ /^0[xob]/) size = sprintf("%.0f", whole_number(digits))
  else if (digits ~ /^[0-9]+$/) size = digits
  else {
    size = sprintf("%.15g", digits + 0)
    if (length(digits) > 15 || size ~ /e/) unreadable_number()
  }
  return new_value("number", (written ~ /^-/ && size != "0" ? "-" : "") size)
}

# Whether this spells a number, and reading it as one would lose nothing.
function is_exact_number(written) {
  if (written ~ /^([-+]?(0|[1-9][0-9]*)|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+)$/)
    return whole_number(written) <= 9007199254740991
  return written ~ /^[-+]?((0|[1-9][0-9]*)([.][0-9]*)?|[.][0-9]+)([eE][-+]?[0-9]+)?$/ && is_finite(written)
}

function whole_number(written) {
  sub(/^[-+]/, "", written)
  if (written !~ /^0[xob]/) return number_in_base(written, 10)
  return number_in_base(substr(written, 3), written ~ /^0x/ ? 16 : written ~ /^0o/ ? 8 : 2)
}

# Awks differ on what lies past 1e308, so this goes by the exponent, and refuses what is near the edge.
function is_finite(written,   exponent) {
  exponent = match(written, /[eE][+]?[0-9]+$/) ? substr(written, RSTART + 1) + 0 : 0
  if (exponent + length(written) < 300 || written !~ /^[^eE]*[1-9]/) return 1
  if (exponent - length(written) < 310) unreadable_number()
  return 0
}

function without_leading_zeros(digits) {
  return match(digits, /^0+[0-9]/) ? substr(digits, RLENGTH) : digits
}

function unreadable_number() {
  stop_at(HERE, "a shell bundle cannot read this number", "write it in plain decimal, or as text")
}
