# Describes $path.

# describe MODE UID USER GID GROUP SIZE TIME
describe() {
  result mode "$(printf %04o "0$1")"
  result owner "$(name_or_number "$3" "$2")"
  result group "$(name_or_number "$5" "$4")"
  if [ "$type" = file ]; then result size "$6"; else result size 0; fi
  result modified "$7"
}

name_or_number() {
  case $1 in
    UNKNOWN | '('*) printf %s "$2" ;;
    *) printf %s "$1" ;;
  esac
}

# Bars part the values, since a name from a directory service may have spaces.
describe_what_exists() {
  local values
  values=$(stat -c '%a|%u|%U|%g|%G|%s|%Y' "$path" 2>/dev/null || stat -f '%Mp%03Lp|%u|%Su|%g|%Sg|%z|%m' "$path" 2>&1) ||
    refuse_after_tool "cannot look at $path" "$values"
  set -f
  IFS='|'
  # shellcheck disable=SC2086 # It is split at the bars.
  set -- $values
  unset IFS
  describe "$@"
}

expect_reachable "$path"
link_target='' sha256=''
[ ! -L "$path" ] || read_link "$path"
result target "$link_target"
if [ "$follow" = true ] && [ -L "$path" ] && [ -e "$path" ]; then
  follow_links
fi
find_kind "$path"
type=$found_kind
[ "$follow:$type" != true:link ] || type=absent
result type "$type"

if [ "$type" = absent ]; then
  result exists false
  for field in mode owner group; do result "$field" ''; done
  for field in size modified; do result "$field" 0; done
else
  result exists true
  describe_what_exists
fi

if [ "$type" = file ] && [ "$checksum" != false ] && [ -r "$path" ]; then
  find_digest_command || need_programs sha256sum
  sha256=$(digest_of "$path") || refuse "cannot read $path"
fi
result sha256 "$sha256"
