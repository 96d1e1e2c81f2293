# Gives links back the targets that lead_link_to_layer replaced. The first file lists the links that it kept, each
# named by a number. The second is a source's entries, where a replaced link leads to that number.
BEGIN { FS = OFS = "\t" }
FNR == NR {
  kept["/.scc-behind" substr($5, 2)] = $6
  next
}
$1 == "link" && match($6, /\/\.scc-behind\/[0-9]+$/) { $6 = kept[substr($6, RSTART)] }
{ print }
