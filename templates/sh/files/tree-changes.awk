# Turns a survey's answer into calls: `diff_member PATH SIZE` for the first files, and then `name_change WHAT` for the
# change that they belong to. A new folder is one change, whatever it holds. A[1] is the destination, A[2] the answer
# and A[3] the most files to show.
function unescaped(name,   parts, count, at) {
  count = split(replaced(name, "\\\\", "\n"), parts, "\n")
  for (at = 1; at <= count; at++) parts[at] = replaced(replaced(replaced(parts[at], "\\n", "\n"), "\\t", "\t"), "\\r", "\r")
  return joined(parts, 1, count, "\\")
}
function described(kind, path, target, need) {
  if (need == "attributes") return "set the mode or owner of " path
  return kind == "folder" ? "copy the folder " path : kind == "link" ? "link " path " to " target : "write " path
}
function main(   lines, count, at, entry, parent, path, change, change_of, names, members, changes, files) {
  count = split(A[2], lines, "\n")
  for (at = 1; at <= count; at++) {
    if (split(lines[at], entry, "\t") < 7 || entry[7] == "nothing") continue
    parent = entry[5]; sub("/[^/]*$", "", parent)
    path = unescaped(substr(entry[5], 3))
    if (parent in change_of) change = change_of[parent]
    else names[change = ++changes] = described(entry[1], A[1] (path == "" || A[1] ~ /\/$/ ? "" : "/") path, unescaped(entry[6]), entry[7])
    if (entry[1] == "folder" && entry[7] == "making") change_of[entry[5]] = change
    if (entry[7] ~ /^co/ && files++ < A[3] + 0) members[change] = members[change] "diff_member " quoted(path) " " entry[3] " && "
  }
  for (at = 1; at <= changes; at++) print members[at] "name_change " quoted(names[at]) " || return"
}
