# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Root needs no sudo to be root. With -k, whether sudo asks does not depend on an earlier step.
command -v sudo >/dev/null || [ "$_scc_user:$(id -u)" != root:0 ] || exec "$@"
exec sudo -k -H -S -p "$(printf '\036%sask' "$_scc_ask")
" ${_scc_keep:+"$_scc_keep"} -u "$_scc_user" -- "$@"
