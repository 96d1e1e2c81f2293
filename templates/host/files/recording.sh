# Lets a rollback take a transfer back. $__scc_keeps_files is set only where ../records/recorder.sh has been sent too.

is_being_recorded=''

# record_change WHAT FUNCTION WORD... keeps what is about to change. Only the first call counts.
record_change() {
  [ -n "${__scc_keeps_files-}" ] || return 0
  __scc_keeps_files='' recorded_change=$1
  shift
  recorder "$@" && recorder begin_change "$recorded_change" || exit
  is_being_recorded=yes
}

# record_transfer FUNCTION WORD...
record_transfer() {
  record_change "write ${destination?}" "$@"
}

# As the script ends, however it does.
end_recording() {
  [ -n "$is_being_recorded" ] || return 0
  trap '' HUP INT PIPE TERM
  recorder end_change || exit
}
