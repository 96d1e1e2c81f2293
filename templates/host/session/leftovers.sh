# Did the job leave a process behind? Such a process is in `job_group`, or else, on Linux, it was made after
# `scan_after` and holds the session's pipes. Looking takes no fork.
has_leftovers() {
  read_newest_pid
  # The job itself is still the host's newest process.
  [ "$newest_pid" != "$scan_after" ] || return 1
  if [ -n "$has_job_control" ] && kill -0 -- "-$job_group"; then
    return 0
  fi
  # Without Linux's /proc, the group is all that can be asked.
  [ "$newest_pid" != 0 ] || return 1
  if [ $((newest_pid >= scan_after && newest_pid - scan_after < 500)) = 1 ]; then
    scan_new_pids
  else
    scan_all_processes
  fi
}

scan_new_pids() {
  scanned_pid=$scan_after
  while [ $((scanned_pid += 1)) -le "$newest_pid" ]; do
    [ -d "/proc/$scanned_pid" ] && is_leftover "/proc/$scanned_pid" && return
  done
  return 1
}

# For when many processes were made, or their ids have wrapped around.
scan_all_processes() {
  for process_folder in /proc/[0-9]*; do
    scanned_pid=${process_folder#/proc/}
    case $scanned_pid in
      "$$" | "$PPID") continue ;;
    esac
    if [ "$newest_pid" -ge "$scan_after" ]; then
      is_new=$((scanned_pid > scan_after && scanned_pid <= newest_pid))
    else
      is_new=$((scanned_pid > scan_after || scanned_pid <= newest_pid))
    fi
    [ "$is_new" = 1 ] && is_leftover "$process_folder" && return
  done
  return 1
}

# Argument: the process's folder in /proc.
is_leftover() {
  holds_output "$1" && return
  # has_leftovers has already asked the job's group about this user's processes.
  [ -n "$has_job_control" ] && [ -O "$1" ] && return 1
  # Linux gives each login session an autogroup. That file is quick to read, and rules out most processes.
  read -r its_autogroup other_words <"$1/autogroup" && [ "$its_autogroup" != "$own_autogroup" ] && return 1
  read_process_group "$1" && [ "$process_group" = "$job_group" ]
}

# shellcheck disable=SC3013 # Every sh on Linux has -ef, and only Linux gets here.
holds_output() {
  [ "$1/fd/1" -ef /proc/$$/fd/1 ] || [ "$1/fd/2" -ef /proc/$$/fd/8 ] ||
    [ "$1/fd/1" -ef /proc/$$/fd/8 ] || [ "$1/fd/2" -ef /proc/$$/fd/1 ]
}

# Sets `newest_pid` to the id that the host gave out last, or to 0 where there is no telling.
read_newest_pid() {
  read -r other_words other_words other_words other_words newest_pid </proc/loadavg || newest_pid=0
}

# Sets `process_group` and `process_start`. Fails for a zombie. Argument: the process's folder in /proc.
read_process_group() {
  read -r stat_line <"$1/stat" || return
  # shellcheck disable=SC2086 # The fields after the program's name.
  set -- ${stat_line##*) }
  process_group=$3 process_start=${20}
  [ "$1" != Z ]
}
