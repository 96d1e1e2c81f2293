# Takes the entries that a folder should hold, and prints the paths that it has besides, as a list spells them. Of a
# folder that can go whole, it prints only that. It follows no link inside, and changes nothing.
#   destination  the folder, which need not exist
#   exclude      globs of what is to stay, one a line
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ./glob.sh

# Prints a line for each path below a folder, after the folder's own: `found` or `excluded`, a tab and the path.
walk() {
  expect_readable "$1"
  for child in "$1"/* "$1"/.[!.]* "$1"/..?*; do
    exists "$child" || continue
    escape "$child"
    if is_excluded "$child"; then
      printf 'excluded\t%s\n' "$escaped"
    else
      printf 'found\t%s\n' "$escaped"
      ! is_real_folder "$child" || walk "$child"
    fi
  done
}

expect_programs awk
entries=$(cat) || exit
anchor "$destination"
[ -d "$path" ] || exit 0
cd -P "$path" || exit
login_home=$(cd -P "${_scc_home:-${HOME:-/}}" 2>/dev/null && pwd)
case $login_home/ in
  "${PWD%/}"/*) fail "\`delete\` never empties / or a folder that is or holds the login user's home" ;;
esac
exclusions=$(printf '%s\n' "$exclude" | shell_patterns) || exit
found=$(walk .) || exit

printf '%s\n' "$entries" "$found" | awk -F '\t' '
  function folder_above(path) {
    sub("/[^/]*$", "", path)
    return path
  }
  BEGIN { stays["."] = 1 }
  $1 == "found" { paths[++count] = $2 }
  $1 == "excluded" { for (path = $2; path != "."; path = folder_above(path)) stays[path] = 1 }
  NF > 2 { stays[$5] = 1 }
  END {
    for (at = 1; at <= count; at++)
      if (!(paths[at] in stays) && (folder_above(paths[at]) in stays)) print paths[at]
  }'
