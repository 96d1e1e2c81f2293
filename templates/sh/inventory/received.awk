# What the script sends: the working directory in A[1], and then records, each of which starts with its kind.
#   environment NAME=VALUE
#   group NAME MIN MAX     a group of the contract, followed by its variables
#   variable NAME WRITTEN FUNCTION IS_SECRET IS_OPTIONAL DEFAULT_SLOT DEFAULT_SOURCE
#   list TEXT              hosts with commas between them
#   inventory PATH         a file or a folder, followed by its files
#   folder PATH            where group_vars and host_vars may be; a later one wins
#   variables PATH         a file or a folder in one of those, followed by its files
#   file PATH BYTES, or unreadable PATH REASON
# A record is known by its position in A. A source is a record that files follow.
function index_records(   record, kind, source, equals) {
  for (record = 2; record <= N; record += record_size(kind)) {
    kind = A[record]
    if (kind == "environment") {
      equals = index(A[record + 1], "=")
      ENVIRONMENT[substr(A[record + 1], 1, equals - 1)] = substr(A[record + 1], equals + 1)
    } else if (kind == "group") declare_group(record)
    else if (kind == "variable") declare_variable(record)
    else if (kind == "folder") VARIABLE_FOLDER[++FOLDER_COUNT] = A[record + 1]
    else if (kind == "variables") VARIABLES_SOURCE[A[record + 1]] = source = record
    else if (kind == "list" || kind == "inventory") INVENTORY[++INVENTORY_COUNT] = source = record
    else {
      FILE_COUNT[source]++
      FILE_OF[source, FILE_COUNT[source]] = record
    }
  }
}

function record_size(kind) {
  if (kind == "variable") return 8
  if (kind == "group") return 4
  return kind == "file" || kind == "unreadable" ? 3 : 2
}

# As messages show it: from the working directory, unless that is far away.
function shown_path(path,   folder, upwards) {
  folder = A[1] == "/" ? "" : A[1]
  while (index(path "/", folder "/") != 1) {
    sub(/\/[^\/]*$/, "", folder)
    upwards = upwards "../"
  }
  if (length(upwards) >= length("../../../")) return path
  path = upwards substr(path, length(folder) + 2)
  sub(/\/$/, "", path)
  return path == "" ? "." : path
}

# Makes a file the open document, whose whole text is CONTENT. Gives 0 after a fault.
function open_received(file,   path, name) {
  path = A[file + 1]
  name = shown_path(path)
  if (A[file] == "unreadable") return fault("cannot read " name ": " A[file + 2], "check the path")
  CONTENT = decoded(A[file + 2], name)
  delete A[file + 2]
  open_document(name, CONTENT)
  sub(/\/[^\/]*$/, "", path)
  FOLDER_OF[name] = path == "" ? "/" : path
  if (CONTENT ~ /^[$]ANSIBLE_VAULT/) refuse_vault(name ":1")
  check_characters()
  return 1
}

# Readers differ on whether these end a line, or a word.
function check_characters(   line) {
  for (line = 1; line <= LINE_COUNT; line++)
    if (LINES[line] ~ /[\001-\010\013-\037\177]|\302\205|\342\200[\250\251]|\357\273\277/)
      stop_at(DOCUMENT ":" line, "this line holds a control character, which a shell bundle does not read", "remove it")
}

# Gives the value of the open document. `is_ansible` chooses between YAML 1.1 and 1.2.
function parsed_document(format, is_ansible) {
  if (length(CONTENT) > 500000 && LINE_COUNT + count_of(",") + count_of("[") + count_of("{") > 500000)
    stop_at(DOCUMENT ":1", "this file is past the limit of 500,000 lines and items", "split it")
  IS_ANSIBLE_YAML = is_ansible
  MAY_BE_JSON = CONTENT ~ /^[ \t\n]*[{]/
  return format == "TOML" ? read_toml() : read_yaml()
}

function count_of(character) {
  return length(CONTENT) - length(replaced(CONTENT, character, ""))
}
