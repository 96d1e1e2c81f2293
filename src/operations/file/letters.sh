# A `mode` in letters comes to something else for each mode that the paths have now.
. ../../../templates/host/operations/modes.sh

# Prints a line for each sort of path that is to change: its new mode, and the tests by which `find` knows it.
print_mode_changes() {
  local listed old kind
  if stat -c %a / >/dev/null 2>&1; then set -- -c '%a %A'; else set -- -f '%Mp%03Lp %Sp'; fi
  listed=$(find_in_scope ! -type l -exec stat "$@" {} +) || return
  printf '%s\n' "$listed" | sed -n 's/ d.*/ directory/p; s/ [^d].*/ other/p' | sort -u | while read -r old kind; do
    mode_after "$mode" "$old" "$kind"
    [ $((0$old)) -ne $((0$new_mode)) ] || continue
    if [ "$kind" = directory ]; then
      echo "$new_mode -type d -perm $old"
    else
      echo "$new_mode ! -type d ! -type l -perm $old"
    fi
  done
}

# with_other_letters TEST... finds the paths that the letters would change.
with_other_letters() {
  local changes
  changes=$(print_mode_changes) || return
  # shellcheck disable=SC2046 # The tests are words.
  [ -z "$changes" ] || find_in_scope \( $(echo "$changes" | sed '1s/^[0-7]*//; s/^[0-7][0-7]*/-o/') \) "$@"
}

# In one search, so that no path is changed a second time. BusyBox's find would drop an -exec in brackets.
apply_letters() {
  local changes
  changes=$(print_mode_changes) || return
  # shellcheck disable=SC2046 # The tests are words.
  [ -z "$changes" ] ||
    find_in_scope $(echo "$changes" | sed 's/^\([0-7]*\)\(.*\)/-o \2 -exec chmod 0\1 {} +/; 1s/^-o//')
}
