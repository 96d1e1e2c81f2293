# What the script sends: the working directory, the first value of -i, and then records, which start with their kind.
#   environment NAME=VALUE
#   server NAME            the scenario's default host, if it has one
#   group NAME MIN MAX     a group of the contract, followed by its variables
#   variable NAME WRITTEN FUNCTION IS_SECRET IS_OPTIONAL DEFAULT_SLOT DEFAULT_SOURCE
#   text PATH              a part of that variable which is text: see `with_text_where_wanted`
#   given PATH             a value of -i, as it was typed
#   list TEXT              hosts with commas between them
#   inventory PATH         a file or a folder, followed by its files
#   folder PATH            where group_vars and host_vars may be; a later one wins
#   variables PATH         a file or a folder in one of those, followed by its files
#   file PATH BYTES, or unreadable PATH REASON
#   end ''                 the last, without which the sender has died, and hosts may be missing
# A record is known by its position in A. A source is a record that files follow.
function index_records(   record, kind, source, equals, is_absolute) {
  if (A[N - 1] != "end") refuse("the inventory could not be read to its end")
  for (record = 3; record < N - 1; record += record_size(kind)) {
    kind = A[record]
    if (kind == "environment") {
      equals = index(A[record + 1], "=")
      ENVIRONMENT[substr(A[record + 1], 1, equals - 1)] = substr(A[record + 1], equals + 1)
    } else if (kind == "group") declare_group(record)
    else if (kind == "server") SERVER_NAME = A[record + 1]
    else if (kind == "variable") declare_variable(record)
    else if (kind == "text") WANTS_TEXT[DECLARATION_COUNT, A[record + 1]] = 1
    else if (kind == "given") is_absolute = A[record + 1] ~ /^\//
    else if (kind == "folder") VARIABLE_FOLDER[++FOLDER_COUNT] = A[record + 1]
    else if (kind == "variables") VARIABLES_SOURCE[A[record + 1]] = source = record
    else if (kind == "list" || kind == "inventory") INVENTORY[++INVENTORY_COUNT] = source = record
    else {
      FILE_NAME[record] = is_absolute ? A[record + 1] : relative_path(A[record + 1])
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

# From the working directory.
function relative_path(path,   folder, upwards) {
  folder = A[1] == "/" ? "" : A[1]
  while (index(path "/", folder "/") != 1) {
    sub(/\/[^\/]*$/, "", folder)
    upwards = upwards "../"
  }
  path = upwards substr(path, length(folder) + 2)
  sub(/\/$/, "", path)
  return path == "" ? "." : path
}
