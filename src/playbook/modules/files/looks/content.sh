# Prints the file $subject, unless it has more than $most bytes.
size=$(wc -c <"$subject") || exit
if [ "$size" -gt "$most" ]; then
  echo "it is larger than $((most / 1048576)) MiB" >&2
  exit 1
fi
exec cat <"$subject"
