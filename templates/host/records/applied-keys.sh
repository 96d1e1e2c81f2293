# The keys of `applied`. Each is a file in `applied`, with a line for each name under which this machine has had the step.
# The functions take the key from $__scc_key, and the host's name in the inventory from $__scc_host.
. ./folder.sh

name_applied_file() {
  as_file_name "${__scc_key:?}"
  applied_file=$records/applied/$file_name
}

# Prints `for HOST` for each.
list_applied() {
  find_records || return 0
  name_applied_file
  [ ! -e "$applied_file" ] || sed 's/^/for /' "$applied_file"
}

# Comes before the step, so that a key which cannot be kept stops it from running.
prepare_applied() {
  make_records
  name_applied_file
  umask 077
  mkdir -p "$records/applied" && touch "$applied_file"
}

record_applied() {
  prepare_applied || return
  { printf '%s\n' "${__scc_host:?}" >>"$applied_file"; } 2>/dev/null || fail "cannot write $applied_file: the disk is full"
}

forget_applied() {
  find_records || return 0
  name_applied_file
  [ -e "$applied_file" ] || return 0
  { grep -vxF -e "${__scc_host:?}" "$applied_file" || [ $? = 1 ]; } >"$records/applied/.new.$$" &&
    mv -f "$records/applied/.new.$$" "$applied_file"
}

# An account that a service runs as often has none.
has_home_for_records() {
  [ -n "${HOME-}" ] && { find_records || [ -w "$HOME" ]; }
}
