# Claims for HOST the files and links in a list of entries, which land below ROOT. The file CLAIMS has a host and a path
# on each line. If another host has one of the paths, this prints that line, claims nothing and fails.
BEGIN {
  FS = OFS = "\t"
  root = ENVIRON["ROOT"]
  gsub(/\\/, "&&", root)
  gsub(/\n/, "\\\\n", root)
  gsub(/\t/, "\\\\t", root)
  while ((getline <ENVIRON["CLAIMS"]) > 0) claimant[$2] = $1 ""
  close(ENVIRON["CLAIMS"])
}
$1 != "folder" {
  path = root substr($5, 2)
  if (!(path in claimant)) unclaimed[path] = 1
  else if (claimant[path] != ENVIRON["HOST"] "") {
    print claimant[path], path
    is_refused = 1
    exit 1
  }
}
END {
  if (!is_refused) for (path in unclaimed) print ENVIRON["HOST"], path >>ENVIRON["CLAIMS"]
}
