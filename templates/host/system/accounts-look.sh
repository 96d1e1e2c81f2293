# look_up passwd|group|shadow KEY prints the entry with that name or number. False if there is none.
look_up() {
  if has_program getent; then
    getent "$1" "$2"
  else
    key=$2 awk -F: '$1 "" == ENVIRON["key"] || (ENVIRON["key"] ~ /^[0-9]+$/ && $3 == ENVIRON["key"]) { print; found = 1; exit }
      END { exit !found }' "/etc/$1"
  fi
}
