# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Sends what pack_all prints past the relays, which are slow. Its complaints wait, since they would be mixed into it.
_scc_say files >&7
complaint=$(pack_all 2>&1 >&7 </dev/null)
status=$?
printf '\n%s\n\n' "$_scc_edge" >&7
read -r _
[ -z "$complaint" ] || printf '%s\n' "$complaint" >&2
exit $status
