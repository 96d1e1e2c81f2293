# Makes a private folder in $parent, or else in the usual place, and prints it. With $made, it removes that one instead.
# Operations sweep such a folder away if the run was killed.
if [ -n "$made" ]; then
  exec rm -rf "$made"
fi
if [ -z "$parent" ]; then
  for parent in "${TMPDIR-}" /var/tmp /tmp; do
    [ ! -d "$parent" ] || [ ! -w "$parent" ] || break
  done
fi
mktemp -d "$parent/scc-scratch.XXXXXXXX"
