# One try of `wait_for`. It fails if the path or the port is not there, and with $__scc_reads prints what that holds.
# In: $__scc_path, or $__scc_host, $__scc_port and $__scc_seconds.
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ../files/common.sh
. ../system/port.sh

if [ -n "${__scc_path-}" ]; then
  [ -e "$__scc_path" ] || exit 1
  [ -z "$__scc_reads" ] || cat -- "$__scc_path" || exit 1
elif ! can_try_ports; then
  fail 'the host has none of the programs bash, nc and curl' 127
elif [ -z "$__scc_reads" ]; then
  takes_connection "$__scc_host" "$__scc_port" "$__scc_seconds" || exit 1
elif has_program bash && has_program timeout; then
  # A server need not hang up, so the reading ends after a pause.
  # shellcheck disable=SC2016 # bash expands them.
  timeout "$((__scc_seconds + 2))" bash -c 'exec <"/dev/tcp/$0/$1" && { timeout 1 cat || true; }' "$__scc_host" "$__scc_port" || exit 1
else
  has_program nc || fail 'the host has neither of the programs bash and nc' 127
  nc -w "$__scc_seconds" "$__scc_host" "$__scc_port" </dev/null || exit 1
fi
