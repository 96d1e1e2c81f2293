. ../../../templates/host/system/administration.sh

set_selection() {
  printf '%s %s\n' "$name" "$selection" | dpkg --set-selections
}

expect_form name "$name" '[A-Za-z0-9][A-Za-z0-9+.:_-]*' "one package's name"
need_programs dpkg
previous=$(dpkg --get-selections "$name" 2>/dev/null | awk 'NR == 1 { print $2 }')
[ -n "$previous" ] || refuse_missing "dpkg does not know the package $name" 'install it first'
result previous "$previous"
[ "$previous" != "$selection" ] || exit 0
need_root "mark $name as $selection"
reversed_by package_selection name "$name" selection "$previous"
change "mark $name as $selection" set_selection
