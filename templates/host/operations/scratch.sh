# Temporary places, which go when the operation ends.
# shellcheck disable=SC3043 # Operations may use `local`.

scratch=${__scc_scratch-}

# Makes the private folder $scratch, which lasts through any questions to the controller.
make_scratch() {
  local parent made
  [ -z "$scratch" ] || return 0
  # /tmp is often in memory, and an archive may be large.
  for parent in "${TMPDIR-}" /var/tmp /tmp; do
    [ ! -d "$parent" ] || [ ! -w "$parent" ] || break
  done
  # A run that was killed could not remove its own.
  find_at "$parent/" -maxdepth 1 -name 'scc-scratch.*' -type d -user "$(id -u)" -mtime +0 -exec rm -rf {} + 2>/dev/null
  made=$(mktemp -d "$parent/scc-scratch.XXXXXXXX" 2>&1) || refuse_after_tool 'cannot make a temporary folder' "$made"
  scratch=$made
}

# with_beside FOLDER COMMAND... is for use in a change. The command has the private folder $beside in that one, from
# which a rename puts something in place. Those of processes that were killed are swept away first.
with_beside() {
  local other
  beside=${1%/}/.scc-new.$(uname -n).$$
  shift
  for other in "${beside%.*}".*; do
    if [ "$other" = "$beside" ] || ! is_running "${other##*.}"; then
      remove_tree "$other"
    fi
  done
  (
    trap 'remove_tree "$beside"' EXIT
    trap 'exit 1' HUP INT PIPE TERM
    mkdir -m 700 "$beside" && "$@"
  )
}

# is_running PID. Another user's process refuses the signal.
is_running() {
  kill -0 "$1" 2>/dev/null || [ -d "/proc/$1" ]
}

# remove_tree PATH, even if it has folders that nobody may write.
remove_tree() {
  [ -z "$1" ] || rm -rf "$1" 2>/dev/null || { chmod -R u+rwx "$1" && rm -rf "$1"; }
}

# ask_controller QUESTION ends the script. The controller answers, and runs it again.
ask_controller() {
  tell scratch "$scratch"
  tell ask "$1"
  scratch=''
  exit 0
}

trap 'remove_tree "$scratch"' EXIT
trap 'exit 1' HUP INT PIPE TERM
