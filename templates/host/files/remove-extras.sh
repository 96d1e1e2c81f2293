# Removes what survey-extras.sh has found.
#   destination  the folder
#   extras       that survey's answer
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ./entries.sh
. ./recording.sh

remove_extra() (
  trap end_recording EXIT
  trap 'exit 1' HUP INT PIPE TERM
  record_change "remove ${destination%/}/${1#./}" keep_tree "$1"
  rm -rf "$1"
)

anchor "$destination"
cd -P "$path" || exit
printf '%s\n' "$extras" | while IFS= read -r extra; do
  unescape "$extra"
  case $unescaped in
    ./?*) remove_extra "$unescaped" || exit ;;
  esac
done
