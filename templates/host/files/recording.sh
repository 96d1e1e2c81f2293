# Lets a rollback take a transfer back. $__scc_keeps_files is set only where ../records/recorder.sh has been sent too.

is_being_recorded=''

# record_transfer FUNCTION WORD... keeps what is about to change. Only the first call counts.
record_transfer() {
  [ -n "${__scc_keeps_files-}" ] || return 0
  __scc_keeps_files=''
  recorder "$@" && recorder begin_change "write ${destination?}" || exit
  is_being_recorded=yes
}

# As the script ends, however it does.
end_recording() {
  [ -n "$is_being_recorded" ] || return 0
  trap '' HUP INT PIPE TERM
  recorder end_change || exit
}
