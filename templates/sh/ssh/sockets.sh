# shellcheck shell=sh
# The folder that holds the connections' sockets.

find_link_folder() { [ -s "$_tmp/links" ] && IFS= read -r _links <"$_tmp/links"; }

# Sockets need a short path, and the program that answers ssh's questions needs a folder that lets programs run.
make_link_folder() {
  local _base='' _plain=''
  ! find_link_folder || return 0
  for _base in "${TMPDIR-}" /tmp "${XDG_RUNTIME_DIR-}" /var/tmp /dev/shm "${HOME-}"; do
    case $_base in '' | [!/]* | *[!A-Za-z0-9/._-]*) continue ;; esac
    [ ${#_base} -le 50 ] && _links=$(mktemp -d "$_base/scc.XXXXXX" 2>/dev/null) || continue
    printf '%s\n' '#!/bin/sh' "$_code_askpass" >"$_links/askpass"
    chmod 700 "$_links/askpass" && "$_links/askpass" 2>/dev/null && _plain=$_base && break
    rm -rf "$_links"
  done
  [ -n "$_plain" ] || host_fault 'no temporary folder here lets programs run, which ssh needs to ask about keys and passwords' \
    'set TMPDIR to one with a short path that is not mounted noexec' || return
  printf '%s\n' "$_links" >"$_tmp/links"
  start_apart sh -c "$_code_close_connections" scc "$_links" $$ </dev/null
}

close_links() {
  find_link_folder || return 0
  sh -c "$_code_close_connections" scc "$_links" </dev/null >/dev/null 2>&1 7>&-
  return 0
}
