. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/settings-file.sh

# Prints stdin with single spaces between its words, since the kernel prints tabs.
as_words() {
  awk '{ $1 = $1; print }'
}

# In a name with dots, a slash stands for the dot in a name such as eth0.1.
path_of_parameter() {
  case ${name%%.*} in
    */*) printf '%s\n' "/proc/sys/$name" ;;
    *) printf '%s\n' "/proc/sys/$(printf '%s\n' "$name" | tr ./ /.)" ;;
  esac
}

live_value() {
  # shellcheck disable=SC2002 # Some of these files answer only a first read, which must be a large one.
  cat "$parameter" | as_words
}

set_live_value() {
  printf '%s\n' "$value" | cat >"$parameter" || return
  [ "$(live_value)" != "$value" ] || return 0
  echo "the kernel made it \"$(live_value)\", so the old value is back"
  printf '%s\n' "$old_value" | cat >"$parameter"
  return 1
}

settle_live_value() {
  local output
  [ -f "$parameter" ] || refuse_missing "the kernel has no parameter $name"
  output=$(cat "$parameter" 2>&1) || refuse_after_tool "cannot read $name" "$output"
  old_value=$(live_value)
  [ "$old_value" != "$value" ] || return 0
  need_root "set $name to $value"
  # No field may be empty, so a blank stands for no value.
  reversed_by sysctl name "$name" value "${old_value:- }" persist false
  change "set $name to $value" set_live_value
}

# with_setting FILE replace|add|remove prints the file's new lines. Only `add` brings a line that it lacks.
with_setting() {
  print_file "$1" | name=$name value=$value awk -v action="$2" '
    function dotted(text) { gsub(/^[ \t]*-?|[ \t]*$/, "", text); gsub("/", ".", text); return text }
    function words(text) { gsub(/[ \t\r]+/, " ", text); gsub(/^ | $/, "", text); return text "" }
    BEGIN { setting = ENVIRON["name"] " = " ENVIRON["value"] }
    { equals = index($0, "=") }
    !equals || dotted(substr($0, 1, equals - 1)) != dotted(ENVIRON["name"]) { print; next }
    action != "remove" { print (words(substr($0, equals + 1)) == ENVIRON["value"] ? $0 : setting); is_set = 1 }
    END { if (action == "add" && !is_set) print setting }'
}

# settle_setting WHAT FILE ACTION
settle_setting() {
  local lines
  expect_readable "$2"
  lines=$(with_setting "$2" "$3") || refuse "cannot read $2"
  settle_lines "$1 $2" "$2" "$lines"
}

expect_form name "$name" '[a-z][a-z0-9_]*([./][A-Za-z0-9_:@+-]+)+' 'a name such as net.ipv4.ip_forward'
need_programs awk
parameter=$(path_of_parameter)
file=${file:-/etc/sysctl.d/zz-scc.conf}

if [ "$state" = absent ]; then
  lasting_change="remove $name from" own_action=remove other_action=remove
else
  expect_form value "$value" '.*' 'one line'
  value=$(printf '%s\n' "$value" | as_words)
  lasting_change="keep $name = $value in" own_action=add other_action=replace
  settle_live_value
fi
if [ "$persist" != false ]; then
  settle_setting "$lasting_change" "$file" "$own_action"
  [ "$(readlink -f "$file")" = /etc/sysctl.conf ] ||
    settle_setting "$lasting_change" /etc/sysctl.conf "$other_action"
fi
