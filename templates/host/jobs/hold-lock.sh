# Holds a lock until stdin ends. Prints `taken`; or `held` or `claimed`, and by whom.
# Arguments: the run's id, the lock's name, and who is asking.
#
# Each run makes a claim of its own and then looks for others, so nobody ever has to remove another user's file. A claim
# is a symbolic link, which is made with its text in one step and is safe to read in a folder that all can write. It
# counts only while the process in its name is alive and has the run's id in its command line.
run=$1
name=$2
holder=$3

# A holder that hears nothing from its run for so many seconds lets go: the link may have died without closing.
silence_limit=120

find_folder() {
  for folder in /run/lock /tmp /var/tmp /dev/shm; do
    # shellcheck disable=SC3017 # Every sh has -k.
    [ -k "$folder" ] && [ -w "$folder" ] && return
  done
  echo 'the host has no shared folder that can be written, such as /tmp' >&2
  exit 1
}

# Arguments: a process id, and the id of the run that it should belong to.
is_alive() {
  if [ -r "/proc/$1/cmdline" ]; then
    command_line=$(tr -cd '[:alnum:]' <"/proc/$1/cmdline")
  else
    command_line=$(ps -ww -o args= -p "$1")
  fi
  case $command_line in
    *"$2"*) return 0 ;;
    ?*) return 1 ;;
  esac
  # Where other users' processes are hidden, one that may not be signalled is still there.
  [ ! -r "/proc/$1/cmdline" ] && is_forbidden "$1"
}

is_forbidden() (
  LC_ALL=C
  case $(kill -0 "$1" 2>&1) in
    *ermitted*) true ;;
    *) false ;;
  esac
)

# Ends the script if another run has a claim in this state. Removes the claims of dead runs, where it may.
yield_to() {
  for claim in "$folder/scc-lock.$name".*."$1"; do
    [ -h "$claim" ] || continue
    up_to_run=${claim%.*}
    up_to_pid=${up_to_run%.*}
    [ "${up_to_run##*.}" != "$run" ] || continue
    if is_alive "${up_to_pid##*.}" "${up_to_run##*.}" 2>/dev/null; then
      echo "$1 $(readlink "$claim")"
      exit
    fi
    rm -f "$claim" 2>/dev/null
  done
}

# shellcheck disable=SC3045 # It first asks whether this shell's `read` has a time limit.
wait_for_release() {
  if echo | read -r -t 9 _ 2>/dev/null; then
    set -- -t "$silence_limit"
  else
    set --
  fi
  while read -r "$@" _; do
    :
  done
}

find_folder
own_claim=$folder/scc-lock.$name.$$.$run
trap 'rm -f "$own_claim.claimed" "$own_claim.held"' EXIT
trap 'exit 1' HUP TERM PIPE
ln -s -- "$holder" "$own_claim.claimed" || exit
yield_to held
yield_to claimed
ln -s -- "$holder" "$own_claim.held" || exit
echo taken
wait_for_release
