# Makes one request, and follows no redirect. It prints the answer's headers, a NUL, and its body.
#   settings  curl's, as its config file has them, since they may hold secrets. The request's body is this script's input
#   saved     a file for the answer's body, which is then not printed; or empty
#   plain_url the URL, if wget could fetch it just as well; or empty
#   timeout   in seconds
. ../../../../../templates/host/files/common.sh
. ../../../../../templates/host/system/fetch.sh

folder=$(mktemp -d "${TMPDIR:-/tmp}/scc-request.XXXXXXXX") || exit
trap 'rm -rf "$folder"' EXIT
trap 'exit 1' HUP INT PIPE TERM
body=${saved:-$folder/body}
: >"$body" || exit
if has_program curl; then
  printf '%s\n' "$settings" >"$folder/settings"
  curl --disable --config "$folder/settings" --globoff --silent --show-error \
    --dump-header "$folder/headers" --output "$body" || exit
  [ ! -f "$folder/headers" ] || cat "$folder/headers"
elif [ -n "$plain_url" ] && has_program wget; then
  fetch_url "$plain_url" "$timeout" >"$body" || exit
  echo 'HTTP/1.1 200 OK'
else
  fail 'the program curl is not installed on the host'
fi
printf '\0'
[ -n "$saved" ] || cat "$body"
