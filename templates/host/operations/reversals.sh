# How an operation says, before a `change`, what takes that change back. A change may have several reversals, and the
# last one named is performed first. A change with none counts as not reversed.
# A reversal must also suit a change that failed or was cut off half way.
# shellcheck disable=SC3043 # Operations may use `local`.

# reversed_by OPERATION [FIELD VALUE]... Write the operation's name out: the compiler looks for it, to have the bundle
# carry that operation. Its `refuse` says why the change could not be reversed.
reversed_by() {
  record name_operation "$@"
}

# repeat_afterwards OPERATION [FIELD VALUE]... is for a change such as a restart, which is made again once all the
# others have been reversed.
repeat_afterwards() {
  record name_repetition "$@"
}

# keep_old PATH keeps all that is there, or notes that nothing is and which folders above it are missing. It follows
# no link at the end of the path.
keep_old() {
  record keep_tree "$1"
}

# keep_old_listed FOLDER LIST keeps only the paths that LIST names, and not what the folders among them hold. It has
# one a line, as files/README.md writes a path.
keep_old_listed() {
  record keep_listed "$1" "$2"
}

# keep_attributes PATH [true] keeps only the mode and owner; with `true`, also those of all that a folder holds.
keep_attributes() {
  record keep_attributes "$1" "${2-}"
}

# not_reversible WHY
not_reversible() {
  record name_obstacle "$1"
}

# For a change that leaves nothing to take back, such as reading a list of packages again.
needs_no_reversal() {
  record name_nothing
}

# record FUNCTION WORD... calls one of records/recorder.sh, which is sent only where a record is kept.
record() {
  local output
  [ -n "${__scc_job-}" ] || return 0
  output=$(recorder "$@" 2>&1) || refuse_after_tool 'cannot record a change' "$output"
}
