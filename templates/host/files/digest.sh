# Prints the entries on its input with their digests, so that a file which the controller has need not be sent.
#   source  as it was given to list.sh
. ./source.sh
. ./entries.sh

entries=$(cat) || exit
enter_source
if [ "$source_kind" = file ]; then
  digest=$(digest_of "$path") || digest=-
  printf '%s\n' "$entries" | sed "s/$tab-$tab/$tab$digest$tab/"
else
  print_with_digests
fi
