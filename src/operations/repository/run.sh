. ../../../templates/host/operations/source.sh
. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/fetch.sh
. ../../../templates/host/system/package-manager.sh
. ../../../templates/host/system/settings-file.sh
. ./apt.sh
. ./dnf.sh

KEY_HEADING='-----BEGIN PGP PUBLIC KEY BLOCK-----'

take_local_key() {
  [ -z "$key" ] || refuse "\`key\` and \`key_file\` are both given" 'keep one'
  [ "$source_kind" = file ] || refuse "$key_file is not a file"
  need_whole_source
  key=$source_path
}

# Unlike the printf of some shells, cat says why it cannot write.
print_key() {
  case $key in
    *"$KEY_HEADING"*) printf '%s\n' "${key%"$newline"}" | cat ;;
    /*) cat "$key" ;;
    *) fetch_url "$key" 60 ;;
  esac
}

# Sets `new_key` to a copy of the key in the scratch folder, and `kept_key` to where it belongs.
get_key() {
  local complaint
  case $key in
    *"$KEY_HEADING"* | /*) ;;
    http://* | https://*) expect_form key "$key" '[^[:space:]]+' 'one address' && need_program_that_fetches ;;
    *) refuse "\`key\` is not a public key, a URL or an absolute path" "for a file on this machine, use \`key_file\`" ;;
  esac
  if ! complaint=$(print_key 2>&1 >"$scratch/fetched") || [ ! -s "$scratch/fetched" ]; then
    needs_earlier_change "the key of $name cannot be read"
    refuse_after_tool "cannot read the key of $name" "$complaint"
  fi
  if grep -q -e "$KEY_HEADING" "$scratch/fetched"; then
    kept_key=$text_key new_key=$scratch/key.asc
    tr -d '\r' <"$scratch/fetched" | sed -n "/$KEY_HEADING/,\$p" | sed "s/.*$KEY_HEADING/$KEY_HEADING/" >"$new_key"
  else
    expect_binary_key
    kept_key=$binary_key new_key=$scratch/key.gpg
    mv "$scratch/fetched" "$new_key"
  fi
}

# These are the first bytes that a public key's packet can have.
expect_binary_key() {
  case $(od -An -tx1 -N1 "$scratch/fetched") in
    *98 | *99 | *9a | *c6) [ -n "$binary_key" ] || refuse "$manager takes a key only as text" "export it with \`gpg --armor\`" ;;
    *) refuse "the key of $name is not an OpenPGP public key" ;;
  esac
}

is_key_in_place() {
  [ -z "$kept_key" ] || [ "$(digest_of "$kept_key")" = "$(digest_of "$new_key")" ]
}

try_repository() {
  local candidate="$scratch/candidate/${definition##*/}" output
  mkdir -p "${candidate%/*}"
  output=$({ "${manager}_definition" "$new_key" | cat >"$candidate" && "${manager}_try" "$candidate"; } 2>&1) && return
  needs_earlier_change "cannot use the repository $name: ${output##*"$newline"}"
  refuse_after_tool "cannot use the repository $name" "$output"
}

write_repository() {
  is_key_in_place || replace_file "$kept_key" <"$new_key" || return
  replace_lines "$definition" "$lines" || return
  [ "$refresh" = false ] || "${manager}_take_up"
}

ensure_repository() {
  expect_form url "$url" '[a-z][a-z0-9+]*:[^[:space:]]+' 'an address such as https://example.com/debian'
  "${manager}_check_fields"
  [ -z "$key_file" ] || take_local_key
  make_scratch
  kept_key='' new_key=''
  [ -z "$key" ] || get_key
  lines=$("${manager}_definition" "$kept_key")
  ! is_key_in_place || [ "$lines" != "$(print_file "$definition")" ] || return 0
  need_root "set up the repository $name"
  [ "$refresh" = false ] || try_repository
  is_key_in_place || keep_old "$kept_key"
  keep_old "$definition"
  change "set up the repository $name" write_repository
}

# remove_file PATH
remove_file() {
  exists "$1" || return 0
  need_root "remove $1"
  keep_old "$1"
  change "remove $1" rm -f "$1"
}

expect_form name "$name" '[A-Za-z0-9][A-Za-z0-9_.-]*' 'a name of letters, digits, _, . and -'
manager=${manager:-$(find_package_manager)}
is_one_of "$manager" apt dnf || refuse 'the host has neither of the programs apt-get and dnf'
"${manager}_name_files"
expect_readable "$definition"

if [ "$state" = absent ]; then
  kept_key=''
  remove_file "$definition"
else
  ensure_repository
fi
for old_key in "$text_key" ${binary_key:+"$binary_key"}; do
  [ "$old_key" = "$kept_key" ] || remove_file "$old_key"
done
