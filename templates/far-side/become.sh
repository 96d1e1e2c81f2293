# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Sent as one line, so every line ends in `;`: the shell must not read past it, since sudo reads the password next.
case $_scc_user in "$(exec id -un)") exec sh -c "$_scc_enter" ;; esac;
command -v sudo >/dev/null && exec sudo -H -S -p "${_scc_edge%"$_scc_mark"}${_scc_ask}ask$_scc_n" -u "$_scc_user" -- sh -c "$_scc_enter";
[ "$(id -u)" = 0 ] && exec su -s /bin/sh -c "exec sh -c '$_scc_enter'" -- "$_scc_user";
_scc_say absent; exit
