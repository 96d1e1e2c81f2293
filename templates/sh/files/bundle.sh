# shellcheck shell=sh
# --verify, --manifest and --extract. The script has checked itself by now.
bundle_command() {
  local _files="$_embedded_count embedded file"
  [ "$_embedded_count" = 1 ] || _files=${_files}s
  case $1 in
    verify) printf 'ok: %s is intact, with %s\n' "$_bundle" "$_files" ;;
    manifest) sed -n '/^#= manifest$/,/^#= program$/s/^#|//p; /^#= program$/q' "$_bundle" ;;
    extract)
      case ${2-} in '' | -*) fail '--extract needs a folder' 'write --extract DIR'; return 2 ;; esac
      mkdir -p "$2" 2>/dev/null || { fail "cannot extract to $2: the folder cannot be made"; return 2; }
      [ -z "$(ls -A "$2")" ] || { fail "$2 is not empty" 'name a new or empty folder'; return 2; }
      [ -z "$_extract_embedded" ] || "$_extract_embedded" "$2" || { fail "cannot extract to $2${_error:+: $_error}"; return 2; }
      printf 'extracted %s to %s\n' "$_files" "$2" >&2
      ;;
  esac
}
