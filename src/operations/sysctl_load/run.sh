. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/settings-file.sh

# Prints "NAME=VALUE" for the last line of each name, with single spaces between the value's words.
print_settings() {
  awk '!/^[ \t]*[#;]/ && (equals = index($0, "=")) {
    name = substr($0, 1, equals - 1)
    gsub(/[ \t]/, "", name)
    $0 = substr($0, equals + 1)
    $1 = $1
    if (!(name in values)) names[++count] = name
    values[name] = $0
  }
  END { for (at = 1; at <= count; at++) print names[at] "=" values[names[at]] }' "$file"
}

# Adds the setting's name to `differing`. A minus before a name says that the kernel need not have it.
compare_setting() {
  local written="${1%%=*}" old_value
  local parameter="${written#-}"
  if ! old_value=$(sysctl -n "$parameter" 2>/dev/null); then
    [ "$ignore_unknown" = true ] || [ "$parameter" != "$written" ] || add_line differing "$parameter"
    return 0
  fi
  old_value=$(printf '%s\n' "$old_value" | awk '{ $1 = $1; print }')
  [ "$old_value" != "${1#*=}" ] || return 0
  add_line differing "$parameter"
  # No field may be empty, so a blank stands for no value.
  reversed_by sysctl name "$parameter" value "${old_value:- }" persist false
}

# Some versions end well after a value that the kernel has refused.
load_file() {
  local complaints
  [ "$ignore_unknown" = true ] && set -- -e
  complaints=$(sysctl "$@" -p "$file" 2>&1 >/dev/null) && case $complaints in
    *'Invalid argument'* | *'Read-only file system'*) ;;
    *) return 0 ;;
  esac
  joined "$complaints" '; '
  return 1
}

need_programs sysctl awk
expect_readable "$file"
[ -f "$file" ] || refuse_missing "$file does not exist"
differing=''
each_item "$(print_settings)" compare_setting
[ -n "$differing" ] || exit 0
need_root "load $file"
needs_no_reversal
change "load $(joined "$differing") from $file" load_file
