# Reads the outline in A[1], and lists the steps of the entry point that A[2] names, with every procedure expanded.
#
# The outline has one fact a line. %0A in a text is a line break, and %25 a percent sign.
#   outline NAME          starts an entry point or a procedure
#   step ID ACTION LABEL  starts a step; parents come first, and the id tells whose child it is
#   listed TEXT           its line in --list
#   name TEXT, tag TEXT, sequence TEXT
#   needs IDS             IDS have commas between; $1 among them stands for the call's first `outside`
#   requires IDS NAME
#   outside IDS
#   calls NAME            the procedure's steps go here
#
# Steps are numbered from 1 to STEPS, parents first. Number 0 is the entry point.
function read_steps(   at) {
  LINES = split(A[1], LINE, "\n")
  for (at = 1; at <= LINES; at++) if (LINE[at] ~ /^outline /) FIRST_LINE[substr(LINE[at], 9)] = at + 1
  read_section(A[2], "", 0)
}

function read_section(section, prefix, caller,   at, step, fact) {
  step = caller
  for (at = FIRST_LINE[section]; at <= LINES && LINE[at] !~ /^outline /; at++) {
    REST = LINE[at]
    fact = next_word()
    if (fact == "step") step = add_step(prefix next_word())
    else if (fact == "listed") LISTED[step] = remaining_text()
    else if (fact == "name") NAME[step] = remaining_text()
    else if (fact == "tag") TAG[step, ++TAGS[step]] = remaining_text()
    else if (fact == "sequence") SEQUENCE[step] = remaining_text()
    else if (fact == "needs") NEEDS[step] = whole_ids(REST, prefix, caller)
    else if (fact == "outside") OUTSIDE[step, ++OUTSIDES[step]] = whole_ids(REST, prefix, caller)
    else if (fact == "requires") add_requirement(step, whole_ids(next_word(), prefix, caller))
    else if (fact == "calls") read_section(REST, step ? ID[step] "." : "", step)
  }
}

function add_step(id,   parts, count, has_role, parent_id) {
  ID[++STEPS] = id
  STEP_WITH_ID[id] = STEPS
  ACTION[STEPS] = next_word()
  LABEL[STEPS] = remaining_text()
  count = split(id, parts, ".")
  has_role = count > 1 && parts[count - 1] !~ /^[0-9]/
  POSITION[STEPS] = parts[count] + 0
  ROLE[STEPS] = has_role ? parts[count - 1] : "step"
  parent_id = joined(parts, 1, count - 1 - has_role, ".") ""
  PARENT[STEPS] = parent_id == "" ? 0 : STEP_WITH_ID[parent_id]
  return STEPS
}

function add_requirement(step, givers,   number) {
  number = ++REQUIREMENTS[step]
  GIVERS[step, number] = givers
  REQUIRED[step, number] = remaining_text()
}

function whole_ids(ids, prefix, caller,   id, count, i) {
  count = split(ids, id, ",")
  for (i = 1; i <= count; i++) id[i] = id[i] ~ /^[$]/ ? OUTSIDE[caller, substr(id[i], 2)] : prefix id[i]
  return joined(id, 1, count, ",")
}

function next_word(   space, word) {
  space = index(REST " ", " ")
  word = substr(REST, 1, space - 1)
  REST = substr(REST, space + 1)
  return word
}

function remaining_text() { return replaced(replaced(REST, "%0A", "\n"), "%25", "%") }

# The answer is gathered in pieces, since adding to a long text copies all of it.
function write(text) { PIECE[++PIECES] = text }
function written() { return joined(PIECE, 1, PIECES, "") }
