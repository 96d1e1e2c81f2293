# Makes a file the open document, whose whole text is CONTENT. Gives 0 after a fault.
function open_received(file,   path, name) {
  path = A[file + 1]
  name = FILE_NAME[file]
  if (A[file] == "unreadable") return fault_at(name, "cannot read " name ": " A[file + 2], path_help(name))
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

function path_help(name) {
  if (name !~ /^([^\/,]*@[^\/,]*|[0-9.]+\.[0-9:]+)$/) return "check the path"
  return "for a host, put a comma after it: -i " name ","
}
