# Takes what list.sh printed on a host, which is not trusted, and prints the entries that can be fetched. It fails
# unless each is well formed and lies in a folder that is listed before it, so none can land outside the destination.
function has_only_known_escapes(text) {
  gsub(/\\[\\ntr]/, "", text)
  return text !~ /[\\\r]/
}
function is_inside(path,   parent) {
  if (path == ".") return NR == 2 && $1 == source_kind
  parent = path
  return sub("/[^/]+$", "", parent) && path !~ /\/\.\.?$/ && kind_of[parent] == "folder" && kind_of[path] == ""
}
BEGIN { FS = OFS = "\t" }
NR == 1 {
  source_kind = $0
  if (source_kind !~ /^(file|folder|glob)$/) exit 1
  if (source_kind == "glob") kind_of["."] = "folder"
  next
}
$1 == "special" { next }
{
  if (NF != 6 || $1 !~ /^(file|folder|link)$/ || $2 !~ /^[0-7][0-7][0-7][0-7]$/ || $3 !~ /^[0-9]+$/) exit 1
  if ($4 !~ /^(-|[0-9a-f]+)$/ || ($1 == "link") != ($6 != "")) exit 1
  if (!has_only_known_escapes($5 " " $6) || !is_inside($5)) exit 1
  kind_of[$5] = $1
  # A setuid bit would give the host's program the rights of the user who fetched it.
  $2 = "0" substr($2, 2)
  print
}
END { if (NR < 2) exit 1 }
