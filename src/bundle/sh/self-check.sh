# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Opens every script, ahead of any other code. `_seal` is on its second line.
# shellcheck disable=SC2016
_bundle=$0 _damage=''
case $_bundle in /*) ;; *) _bundle=$PWD/${_bundle#./} ;; esac
# It takes the place of the subshell that calls it.
sha256_of() {
  if command -v sha256sum >/dev/null; then exec sha256sum
  elif command -v shasum >/dev/null; then exec shasum -a 256
  elif command -v sha256 >/dev/null; then exec sha256
  else exec openssl dgst -sha256 -r; fi
}
if [ ! -f "$_bundle" ] || ! { IFS= read -r _first && IFS= read -r _second; } <"$_bundle" || [ "${_second#\{ _seal=}" = "$_second" ]; then
  echo 'error: a bundle checks its own file, so it cannot be piped or sourced: save it, and run `sh FILE`' >&2
  exit 2
fi
_bundle_size=$(($(exec wc -c <"$_bundle")))
_digest=$({ read -r _ && read -r _ && sha256_of; } <"$_bundle" 2>/dev/null) _digest=${_digest%% *}
if [ "$_first" != "${_first%[![:alnum:]]}" ]; then _damage='its line ends have been converted to CRLF'
elif [ $((_bundle_size - ${#_first} - ${#_second} - 2)) -lt "${_seal%% *}" ]; then _damage='it is shorter than when it was built'
elif [ ${#_digest} != 64 ]; then
  echo 'error: a bundle checks its own hash, and needs sha256sum, shasum, sha256 or openssl for that' >&2
  exit 2
elif [ "$_first $_second" != "#!/bin/sh { _seal='$((_bundle_size - ${#_first} - ${#_second} - 2)) $_digest' # scc bundle 1: the length and sha256 of the lines below" ]; then
  _damage='it has been changed since it was built'
fi
[ -z "$_damage" ] || {
  printf 'error: %s is damaged: %s; nothing has run\nhelp: copy it again, as a binary file\n' "$0" "$_damage" >&2
  exit 2
}
