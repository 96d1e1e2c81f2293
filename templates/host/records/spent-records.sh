# An account that a run has added may have kept records in its new home. They must not keep that home from going.
. ./run-folder.sh

# remove_spent_records FOLDER, which is about to be removed. It follows no link, since the account may have made one.
remove_spent_records() {
  spent=$1
  [ -d "$spent/.local" ] || return 0
  as_file_name "${__scc_scenario:?}"
  for level in .local state scc hosts "$file_name"; do
    spent=$spent/$level
    is_real_folder "$spent" || return 0
  done
  are_spent "$spent" || return 0
  remove_all "$spent" || return
  (cd "$1" && rmdir -p .local/state/scc/hosts) 2>/dev/null || true
}

# True if those records have no key of `applied`, and no change that is still to be reversed or could not be.
are_spent() {
  grep -qsx "$RECORDS_FORMAT" "$1/format" || return
  for spent_key in "$1"/applied/*; do
    [ ! -s "$spent_key" ] || return
  done
  for spent_kind in "$1"/runs/*/[0-9]*/*/kind; do
    [ ! -e "$spent_kind" ] || grep -qsx reversed "${spent_kind%kind}outcome" ||
      grep -qsE '^(nothing|[a-z]*-again)' "$spent_kind" || return
  done
}
