# Describes all that the folder $subject holds. Each entry starts a line with //, which no name can forge.
#   depth   how many levels, or empty for all
#   follow  not empty to look into the folders that links lead to
. ./status.sh

adapt_to_stat
case $status_option in
  -c) name=%n ;;
  *) name=%N ;;
esac
cd "$subject" || exit
# What cannot be read is named on stderr, and the rest still counts.
LC_ALL=C find ${follow:+-L} . -mindepth 1 ${depth:+-maxdepth "$depth"} \
  -exec stat "$status_option" "//$status_format|$name" {} + || true
