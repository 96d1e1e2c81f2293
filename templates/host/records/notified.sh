# The notifications whose handlers have not succeeded yet. Each is a file in `notified`, named NUMBER.RUN.REQUEST so that
# they sort as they were made, with two lines: the host's name in the inventory, and the handler's.
#
# In: $__scc_run and $__scc_request name the run and this request, and $__scc_host the host. $__scc_add has handlers to
# record, one a line, and $__scc_remove the ids of notifications to clear. With neither, it changes nothing.
# Out: `noted ID HANDLER` for each that it recorded; for each of another run, `for HOST` and then `owed ID HANDLER`.
. ./folder.sh

set +f
last_number=100000

list_notifications() {
  for entry in "$records"/notified/[1-9]*.*; do
    # Another run may clear it meanwhile, and a run that was killed may have left it empty.
    { { IFS='' read -r its_host && IFS='' read -r its_handler; } <"$entry"; } 2>/dev/null || continue
    entry=${entry##*/}
    last_number=${entry%%.*}
    case $entry in
      *."${__scc_run:?}".*) ;;
      *) printf 'for %s\nowed %s %s\n' "$its_host" "$entry" "$its_handler" ;;
    esac
  done
}

add_notifications() {
  umask 077
  [ -d "$records/notified" ] || mkdir -p "$records/notified" || exit
  printf '%s\n' "$__scc_add" | while IFS='' read -r handler; do
    last_number=$((last_number + 1))
    entry=$last_number.$__scc_run.${__scc_request:?}
    { printf '%s\n%s\n' "${__scc_host:?}" "$handler" >"$records/notified/$entry"; } 2>/dev/null ||
      fail "cannot write in $records/notified: it is full, read-only or closed"
    printf 'noted %s %s\n' "$entry" "$handler"
  done
}

if [ -n "${__scc_add-}" ]; then
  make_records
  list_notifications
  add_notifications
elif ! find_records; then
  exit 0
elif [ -n "${__scc_remove-}" ]; then
  for entry in $__scc_remove; do
    rm -f "$records/notified/$entry" || exit
  done
else
  list_notifications
fi
