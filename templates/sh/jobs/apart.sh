# shellcheck shell=sh
# Starts a program out of reach of the terminal's signals, holding none of our descriptors but stdin.
start_apart() {
  (
    restore_locale
    exec >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-
    # A branch ignores SIGINT, as all background jobs do, and steps must not inherit that.
    ignores_no_signal || ! env --default-signal true || set -- env --default-signal "$@"
    # Without -f, a second setsid forks, since the first has made it a leader.
    if command -v setsid; then
      setsid -f "$@" || exec setsid setsid "$@"
      exit
    fi
    set -m
    exec 3<&0
    "$@" <&3 3<&- &
  )
}

# False too where there is no way to tell.
ignores_no_signal() {
  read -r _r </proc/self/stat || return
  # shellcheck disable=SC2086
  set -- ${_r##*) }
  [ "${31-}" = 0 ]
}
