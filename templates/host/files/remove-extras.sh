# Removes what survey-extras.sh has found.
#   destination  the folder
#   extras       that survey's answer
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ./entries.sh

anchor "$destination"
cd -P "$path" || exit
printf '%s\n' "$extras" | while IFS= read -r extra; do
  unescape "$extra"
  case $unescaped in
    ./?*) rm -rf "$unescaped" || exit ;;
  esac
done
