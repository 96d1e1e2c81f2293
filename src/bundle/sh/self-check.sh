# shellcheck shell=sh
# Opens every shell bundle, ahead of any other code, and exits with 2 unless the file is as it was built.
# Reads _seal, "LENGTH SHA256" of all below the bundle's second line, which sets it.
# Leaves _bundle (the file's absolute path), _bundle_size, _line_two, _body_hash and sha256_of for the rest of the script.
# The build adds a comment to each line, so no line may be continued with a backslash.
# It does without `local`, since a shell that lacks it is refused only later.

# A trace would show every secret, and `-a` would hand them to every program. bash takes these from SHELLOPTS too, and
# so would each bash that another shell starts.
{ set +avx; } 2>/dev/null
[ -n "${BASH_VERSION-}" ] || unset SHELLOPTS

# Prints the hash of its input. It takes the place of the subshell that calls it.
sha256_of() {
  if command -v sha256sum >/dev/null; then
    exec sha256sum
  elif command -v shasum >/dev/null; then
    exec shasum -a 256
  elif command -v sha256 >/dev/null; then
    exec sha256
  else
    exec openssl dgst -sha256 -r
  fi
}

refuse_to_start() {
  printf 'error: %s\n' "$1" >&2
  exit 2
}

refuse_as_damaged() {
  printf 'error: %s is damaged: %s; nothing has run\nhelp: copy it again, as a binary file\n' "$1" "$2" >&2
  exit 2
}

# check_own_file NAME, where NAME is the bundle as the user typed it.
check_own_file() {
  _line_one='' _line_two=''
  if [ -f "$_bundle" ]; then
    { IFS= read -r _line_one && IFS= read -r _line_two; } <"$_bundle"
  fi
  if [ "${_line_two#\{ _seal=}" = "$_line_two" ]; then
    # shellcheck disable=SC2016 # the backticks are for the reader
    refuse_to_start 'a bundle checks its own file, so it cannot be piped or sourced: save it, and run `sh FILE`'
  fi
  _bundle_size=$(($(exec wc -c <"$_bundle")))
  _body_size=$((_bundle_size - ${#_line_one} - ${#_line_two} - 2))
  _body_hash=$({ read -r _ && read -r _ && sha256_of; } <"$_bundle" 2>/dev/null)
  _body_hash=${_body_hash%% *}
  _expected_lines="#!/bin/sh { _seal='$_body_size $_body_hash' # scc bundle 1: the length and sha256 of the lines below"
  # shellcheck disable=SC2154 # the bundle's second line sets _seal
  if [ "$_line_one" != "${_line_one%[![:alnum:]]}" ]; then
    refuse_as_damaged "$1" 'its line ends have been converted to CRLF'
  elif [ "$_body_size" -lt "${_seal%% *}" ]; then
    refuse_as_damaged "$1" 'it is shorter than when it was built'
  elif [ ${#_body_hash} != 64 ]; then
    refuse_to_start 'a bundle checks its own hash, and needs sha256sum, shasum, sha256 or openssl for that'
  elif [ "$_line_one $_line_two" != "$_expected_lines" ]; then
    refuse_as_damaged "$1" 'it has been changed since it was built'
  fi
}

case $0 in
  /*) _bundle=$0 ;;
  *) _bundle=$PWD/${0#./} ;;
esac
check_own_file "$0"
