# The folder in which this account keeps what it knows of one scenario, whose name is in $__scc_scenario.
# A fault ends the shell, with its cause on stderr.
. ../files/common.sh

RECORDS_FORMAT=1

# Sets `records` to the folder, and is true if there is one. It changes nothing.
find_records() {
  name_records
  if [ ! -e "$records/format" ]; then
    ! is_behind_closed_folder "$records/format" || fail "cannot read the records in $records: Permission denied"
    return 1
  fi
  records_format=''
  { read -r records_format <"$records/format"; } 2>/dev/null || fail "cannot read $records/format"
  [ "$records_format" = "$RECORDS_FORMAT" ] ||
    fail "the records in $records have format $records_format, and this scc reads format $RECORDS_FORMAT: use a later scc"
}

# Sets `records` to the folder, which it makes if need be.
make_records() {
  ! find_records || return 0
  records_fault=$(make_records_folder 2>&1) || fail "cannot keep records in $records: ${records_fault##*: }"
}

# Hosts that share a machine may get here together, so the format arrives whole, by a rename.
make_records_folder() {
  umask 077
  mkdir -p "$records" && chmod 700 "$records" || return
  new_format=$(mktemp "$records/format.XXXXXX") || return
  echo "$RECORDS_FORMAT" >"$new_format" && mv -f "$new_format" "$records/format" && return
  rm -f "$new_format"
  return 1
}

name_records() {
  if [ "$(id -u)" = 0 ]; then
    records=/var/lib/scc
  else
    [ -n "${HOME-}" ] || fail "$(id -un) has no home to keep records in"
    records=${HOME%/}/.local/state/scc/hosts
  fi
  as_file_name "${__scc_scenario:?}"
  records=$records/$file_name
}

# as_file_name TEXT sets `file_name`, which no other text gets: an unusual byte, or a dot at the start, becomes %XX.
as_file_name() {
  case $1 in
    .* | *[!A-Za-z0-9._-]*) file_name=$(printf %s "$1" | od -An -v -tx1 | encode_bytes) ;;
    *) file_name=$1 ;;
  esac
}

encode_bytes() {
  encoded_count=0
  # shellcheck disable=SC2013 # Each word is a byte.
  for byte in $(cat); do
    case $((encoded_count += 1)):$byte in
      1:2e) printf %%2e ;;
      *:2[de] | *:3[0-9] | *:[46][1-9a-f] | *:[57][0-9a] | *:5f) printf '%b' "\\0$(printf %o "0x$byte")" ;;
      *) printf '%%%s' "$byte" ;;
    esac
  done
}
