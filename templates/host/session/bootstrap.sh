# What a new channel runs first: each line that arrives, unless it was cut short. It stands between single quotes in a
# command line for any login shell, so it holds nothing that csh or fish would read in their own way.
while IFS= read -r _scc; do
  eval "$_scc"
done
