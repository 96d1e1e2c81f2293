# Compares and copies folders within the host, with the scripts that move them between machines (../files/README.md).
# shellcheck disable=SC3043 # Operations may use `local`.
# shellcheck disable=SC2154 # The scripts arrive as variables.
. ./file-scripts.sh

# list_tree FOLDER sets $tree_entries.
list_tree() {
  tree_entries=$(run_file_script "$list_script" source="$1" exclude= detail=digests 2>&1) ||
    refuse_after_tool "cannot read $1" "$tree_entries"
  tree_entries=${tree_entries#*"$newline"}
}

# survey_tree DESTINATION USER GROUP sets $tree_needs to what it lacks of $tree_entries.
survey_tree() {
  tree_needs=$(printf '%s\n' "$tree_entries" | run_on_destination "$survey_script" "$@" 2>&1) || case $tree_needs in
    'it is a '*"$newline".*) refuse_missing "cannot write $1${tree_needs#*"$newline".}: ${tree_needs%%"$newline"*}" 'remove it first' ;;
    *) refuse_after_tool "cannot look at $1" "$tree_needs" ;;
  esac
}

# copy_tree FOLDER DESTINATION USER GROUP meets $tree_needs. Nothing is replaced until all has been copied.
copy_tree() {
  if [ -n "$(needed_paths content comparison)" ]; then
    run_file_script "$send_script" source="$1" entries="$tree_needs" encoding=raw
  fi | run_on_destination "$receive_script" "$2" "$3" "$4" >/dev/null
}

# run_on_destination CODE DESTINATION USER GROUP
run_on_destination() {
  run_file_script "$1" destination="$2" user="$3" group="$4" entries="${tree_needs-}" \
    mode= is_fetch= is_exact=yes answer_early= encoding=raw
}

# needed_paths NEED... prints the paths of $tree_needs that have one of these needs.
needed_paths() {
  printf '%s\n' "$tree_needs" | awk -F '\t' -v needs=" $* " 'index(needs, " " $7 " ") { print $5 }'
}

# expect_tree_to_be_writable DESTINATION. A file that this user may write needs no folder that is open too.
expect_tree_to_be_writable() {
  local needed
  ! is_root && [ -d "$1" ] || return 0
  set -f
  IFS=$newline
  for needed in $(needed_paths content making); do
    case $needed in
      *\\*) needed=$(printf %b "$needed") ;;
    esac
    [ -w "${1%/}${needed#.}" ] || expect_replaceable "${1%/}${needed#.}"
  done
  unset IFS
  set +f
}

# keep_what_tree_replaces DESTINATION comes before the change that meets $tree_needs.
keep_what_tree_replaces() {
  expect_tree_to_be_writable "$1"
  if [ -d "$1" ]; then
    keep_old_listed "$1" "$(needed_paths content comparison making attributes)"
  else
    keep_old "$1"
  fi
}
