# Prints what each link in the folder $subject leads to, if that exists, with NUL after each.
[ -d "$subject" ] || exit 0
cd / || exit
# shellcheck disable=SC2016 # The inner shell expands these.
find "$subject/" -type l -exec sh -c '
  for link; do
    [ ! -e "$link" ] || { readlink -fn "$link" && printf "\0"; }
  done' sh {} +
