# What a match gives to its replacement.
function group(n) { return SLOT[2 * n + 1] < 0 ? "" : "s" piece(U, SLOT[2 * n], SLOT[2 * n + 1]) }
function after_match() { return SLOT[1] + (SLOT[1] == SLOT[0]) }
function substituted(template,   done, n, size, letter) {
  while (match(template, /[$]([$&`]|[0-9][0-9]?)/) || index(template, "$" Q)) {
    n = index(template, "$" Q)
    if (n && (!RSTART || n < RSTART)) { RSTART = n; RLENGTH = 2 }
    size = RLENGTH; letter = substr(template, RSTART + 1, size - 1)
    done = done substr(template, 1, RSTART - 1)
    if (size == 3 && letter + 0 > GROUPS) letter = substr(letter, 1, --size - 1)
    template = substr(template, RSTART + size)
    if (letter == "$") done = done "$"
    else if (letter == "`") done = done piece(U, 0, SLOT[0])
    else if (letter == Q) done = done piece(U, SLOT[1], SIZE)
    else if (letter == "&" || (letter + 0 >= 1 && letter + 0 <= GROUPS)) done = done substr(group(letter + 0), 2)
    else done = done "$" letter
  }
  return done template
}
