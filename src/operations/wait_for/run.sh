. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/fetch.sh
. ../../../templates/host/system/port.sh

# Each of the `answers` functions is true if the thing is there, and otherwise says why not.
port_answers() {
  takes_connection "$host" "$port" "$(seconds_for_a_try)"
}

path_answers() {
  [ -e "$path" ] || fail 'it does not exist'
  [ -z "$contains" ] || holds_text "$(cat "$path")"
}

url_answers() {
  local body
  body=$(fetch_url "$url" "$(seconds_for_a_try)") && holds_text "$body"
}

holds_text() {
  case $1 in
    *"$contains"*) ;;
    *) fail "it does not hold the text of \`contains\`" ;;
  esac
}

# One try may hang, and must leave time for another.
seconds_for_a_try() {
  local left=$((deadline - $(date +%s)))
  echo $((left < 1 ? 1 : left > 15 ? 15 : left))
}

is_as_wanted() {
  local found=present
  [ "$kind" != path ] || expect_readable_path
  reason=$("${kind}_answers" 2>&1) || found=absent
  [ "$found" = "${state:-present}" ]
}

expect_readable_path() {
  expect_reachable "$path"
  [ -z "$contains" ] || [ ! -e "$path" ] || [ -r "$path" ] || refuse_after_tool "cannot read $path" 'Permission denied'
}

[ -z "$host" ] || [ -n "$port" ] || refuse "\`host\` has no effect here" "it needs \`port\`"
if [ -n "$port" ]; then
  [ -z "$contains" ] || refuse "\`contains\` has no effect here" "it needs \`path\` or \`url\`"
  host=${host:-localhost}
  expect_form host "$host" '[A-Za-z0-9_:][A-Za-z0-9_.:%-]*' "a host's name or address"
  can_try_ports || need_programs nc
  kind=port awaited="port $port of $host"
elif [ -n "$url" ]; then
  expect_form url "$url" '[Hh][Tt][Tt][Pp][Ss]?://[^[:space:]]+' 'an address that starts with http:// or https://'
  need_program_that_fetches
  kind=url awaited=$(shown_url "$url")
else
  kind=path awaited=$path
fi
[ "$state" != absent ] || awaited="$awaited to go"

timeout=${timeout:-60}
deadline=$(($(date +%s) + timeout))
until is_as_wanted; do
  needs_earlier_change "it would wait for $awaited"
  reason=${reason##*"$newline"}
  [ "$(date +%s)" -le "$deadline" ] || refuse "waited ${timeout}s for $awaited${reason:+: ${reason##*: }}"
  sleep 0.2 2>/dev/null || sleep 1
done
