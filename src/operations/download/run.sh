# Fetches $url into a temporary folder, and puts it in place if it is right and new.
. ../../../templates/host/operations/scratch.sh
. ../../../templates/host/operations/one-file.sh
. ../../../templates/host/system/fetch.sh

check_fields() {
  case $url in
    *[[:cntrl:]\ ]*) refuse "\`url\` has a space or a control character" 'write a space as %20' ;;
    http://?* | https://?* | ftp://?* | file:///*) ;;
    *) refuse "$shown is not a URL to download" 'start it with https://, http://, ftp:// or file:///' ;;
  esac
  sha256=$(printf %s "${sha256#sha256:}" | tr A-F a-f)
  case ${#sha256}:$sha256 in
    0:) ! is_given sha256 ;;
    64:*[!0-9a-f]*) false ;;
    *) [ "${#sha256}" = 64 ] ;;
  esac || refuse "\"$sha256\" is not a SHA-256 digest" 'write 64 hexadecimal digits'
  find_digest_command || need_programs sha256sum
}

name_file_in_folder() {
  local name="${shown#*://}"
  case $name in
    */ | */. | */..) ;;
    */*)
      destination=${destination%/}/${name##*/}
      return
      ;;
  esac
  refuse "$shown names no file" "end \`destination\` in the name that it is to have"
}

print_body() {
  case $url in
    file://*) cat "${url#file://}" ;;
    *) fetch_url "$url" "${timeout:-3600}" "$headers" ;;
  esac
}

# Sets $arrived to the digest of what came.
fetch() {
  local complaint
  case $url in
    file://*) ;;
    *) if [ -n "$headers" ]; then need_programs curl; else need_program_that_fetches; fi ;;
  esac
  make_scratch
  if ! complaint=$(print_body 2>&1 >"$scratch/body"); then
    needs_earlier_change "cannot download $shown"
    refuse "cannot download $shown: $(cause_of_fetch "$complaint")"
  fi
  arrived=$(digest_of "$scratch/body") || refuse "cannot read what came from $shown"
  [ "$arrived" = "${sha256:-$arrived}" ] || refuse "$shown has the SHA-256 $arrived, and not $sha256"
}

# curl does not say why it could not write, and wget repeats the URL or, of a short answer, says nothing.
cause_of_fetch() {
  case $1 in
    '') echo 'the transfer broke off' ;;
    'curl: (23)'*) echo "No space left on device in ${scratch%/*}" ;;
    *) printf '%s\n' "$1" | sed '/:\/\/.*:$/d' | head -n 1 | sed 's|[a-z]*://[^ ]*|the URL|' ;;
  esac
}

install_body() {
  put_content replaces="$present" <"$scratch/body"
}

# A query may hold a token.
shown=$(shown_url "${url%%[?#]*}")
check_fields
case ${__scc_field_destination:?} in
  */) name_file_in_folder ;;
  *) [ ! -d "$destination" ] || name_file_in_folder ;;
esac
result path "$destination"
look_at_file "$destination"
[ ! -e "$path" ] || expect_readable_file
present=$(fingerprint_of "$path")

arrived=$sha256
if [ "$present" != "$sha256" ]; then
  # A check fetches only where nothing else could tell.
  if ! is_check || { [ -z "$sha256" ] && [ -e "$path" ]; }; then
    fetch
  fi
fi
if [ "$present" = "$arrived" ]; then
  settle_attributes
else
  prepare_to_write
  change "download $shown to $path" install_body
fi
