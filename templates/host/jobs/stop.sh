# Stops all that a session's shell has started, and then that shell. Another shell runs this, of the same user or root.
# A shell whose job has left a process behind is never used again, so all that is found belongs to the current job.
#
# Values:
#   identity      PID PROOF RELAYS, as the shell said them with `ready`
#   owns_pipes    Not empty if its output goes to pipes of its own, so that whatever holds them is its doing
#   may_escalate  Not empty if root can be asked next
#   found         What an earlier try printed
# Exit code: 0 all are gone, 1 some remain, 2 the shell was not found, 3 only root can stop the rest, which it prints.
read_identity() {
  shell=$1
  proof=$2
  relays=$(echo "${3#-}" | tr , ' ')
}

# Prints PID:STATE:PARENT:GROUP:START for each process. Without /proc, every START is 0.
list_processes() {
  if [ -r /proc/self/stat ]; then
    cat /proc/[0-9]*/stat | sed 's/ (.*) / /' | cut -d' ' -f1-4,21
  else
    ps -A -o pid= -o state= -o ppid= -o pgid= | sed 's/$/ 0/'
  fi | sed 's/^ *//; s/  */:/g'
}

read_row() {
  IFS=:
  # shellcheck disable=SC2086 # It is split at the colons.
  set -- $1
  unset IFS
  pid=$1 state=$2 parent=$3 group=$4 start=$5
}

# Reads the row of this process, from `rows`.
look_up() {
  for row in $rows; do
    case $row in
      "$1":*)
        read_row "$row"
        return
        ;;
    esac
  done
  state='' group='' parent=''
}

# is_among WORD LIST
is_among() {
  case " $2 " in
    *" $1 "*) true ;;
    *) false ;;
  esac
}

# shellcheck disable=SC3013 # Every sh on Linux has -ef, and elsewhere there is nothing to compare.
holds_pipes() {
  [ -n "${owns_pipes?}" ] || return
  [ "/proc/$1/fd/1" -ef "/proc/$shell/fd/1" ] || [ "/proc/$1/fd/2" -ef "/proc/$shell/fd/8" ]
}

# Whether the process of the row at hand is the job's: by its parent, by its group, or by the pipes that it holds.
belongs_to_job() {
  is_among "$parent" "$shell $found" || is_among "$pid" "$found" || is_among "$group" "$job_groups" ||
    holds_pipes "$pid"
}

# Sets `alive` to the job's processes, and fails if there are none. `found` keeps all that were ever seen, since a
# process loses its parent when that is stopped first.
search() {
  rows=$(list_processes)
  alive='' has_grown=yes
  while [ -n "$has_grown" ]; do
    has_grown=''
    for row in $rows; do
      [ "${row##*:}" -ge "$shell_start" ] || continue
      read_row "$row"
      [ "$state" = "${state#Z}" ] || continue
      # The shell's parent and its relays hold the pipes too.
      is_among "$pid" "$shell $launcher $relays $alive" && continue
      belongs_to_job || continue
      is_among "$group" "$spared_groups $job_groups" || job_groups="$job_groups $group"
      is_among "$pid" "$found" || found="$found $pid"
      alive="$alive $pid" has_grown=yes
    done
  done
  [ -n "$alive" ]
}

# They are frozen before they are signalled, so that nothing forks away, and no reader takes its writer's death for the
# end of its input. Children are woken first, since the kernel hangs up on a group that loses its parent while a member
# is frozen.
# shellcheck disable=SC2086 # `alive` is a list.
signal_all() {
  kill -STOP $alive
  search
  kill -"$1" $alive
  set --
  for pid in $alive; do
    set -- "$pid" "$@"
  done
  kill -CONT "$@"
}

# Looks again after each of these pauses, until none is left.
are_gone_after() {
  for pause in "$@"; do
    sleep "$pause" || sleep 1
    search || return 0
  done
  return 1
}

needs_root() (
  LC_ALL=C
  for survivor in $alive; do
    case $(kill -0 "$survivor" 2>&1) in
      *ermitted*) exit 0 ;;
    esac
  done
  exit 1
)

# The id may have gone to another process by now. A shell with relays of its own is known by when it began, and any
# other by a tag in its command line.
is_same_shell() {
  if [ -n "$relays" ]; then
    read -r stat_line <"/proc/$shell/stat" || return
    # shellcheck disable=SC2086 # The fields after the program's name.
    set -- ${stat_line##*) }
    [ "${20}" = "$proof" ]
  else
    case $(tr '\0' ' ' <"/proc/$shell/cmdline" || ps -ww -o args= -p "$shell") in
      *"$proof"*) true ;;
      *) false ;;
    esac
  fi
}

# The groups of the shell and of its parent may hold sudo, the relays or scc itself, so being in one proves nothing,
# unless the shell has its group to itself.
survey_shell() {
  rows=$(list_processes)
  look_up "$shell"
  launcher=$parent shell_start=$start spared_groups=$group job_groups=''
  if [ "$group" = "$shell" ] || [ -n "$relays" ]; then
    job_groups=$group
  fi
  look_up "$launcher"
  spared_groups="$spared_groups $group"
}

stop_job() {
  search
  signal_all TERM
  are_gone_after 0.01 0.1 && return
  if [ -n "${may_escalate?}" ] && needs_root; then
    printf %s "$found"
    exit 3
  fi
  are_gone_after 0.2 0.3 0.4 1 1 && return
  signal_all KILL
  are_gone_after 0.05 0.2 1
}

# A sudo or su freezes when its child does, so those right above a shell that has no launcher are woken too.
end_shell() {
  kill -USR1 "$shell"
  kill -CONT "$shell"
  [ -n "$relays" ] || return
  rows=$(list_processes)
  look_up "$launcher"
  while [ "$state" = T ]; do
    kill -CONT "$pid"
    look_up "$parent"
  done
}

exec 2>/dev/null
# shellcheck disable=SC2086 # Three words.
read_identity ${identity?}
is_same_shell && kill -STOP "$shell" || exit 2
survey_shell
stop_job
result=$?
end_shell
exit "$result"
