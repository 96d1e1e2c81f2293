# A job's stdin. ../README.md lists the kinds of `input`.

# Prints what a job reads from a pipe.
feed_input() {
  case $job_input in
    text) printf %s "$job_stdin" ;;
    bytes) print_format "$job_stdin" ;;
    frames) feed_frames ;;
    lines) LC_ALL=C sed -n "/^.$session_token\$/q;p" ;;
    password) feed_password ;;
  esac 2>/dev/null
}

# Runs when the job has ended, and takes what it left unread. Argument: its exit code, which this returns.
finish_input() {
  case $job_input in
    frames)
      _scc_say enough
      cat >/dev/null
      ;;
    lines) cat >/dev/null ;;
    password) _scc_say exited ;;
  esac
  return "$1"
}

print_format() {
  # shellcheck disable=SC2059 # Only a format can hold a NUL byte.
  printf "$1"
}

# Input that was cut off must not look complete, so the job is stopped while its stdin is still open.
feed_frames() {
  trap '' PIPE
  if copy_frames || [ -z "$has_own_group" ]; then
    return
  fi
  trap '' TERM
  kill -TERM 0
  sleep 3
  kill -KILL 0
}

# Copies frames from stdin to stdout, and reads not a byte more. Fails unless the last frame arrives.
copy_frames() {
  while read -r block_size block_count; do
    case $block_size:$dd_reads in
      0:*) return 0 ;;
      *:blocks) dd iflag=fullblock bs="$block_size" count="$block_count" ;;
      *) dd ibs=1 obs=65536 count=$((block_size * block_count)) ;;
    esac 2>/dev/null || break
  done
  return 1
}

# A dd without `fullblock` counts a short read as a block, so it has to read single bytes.
probe_dd() {
  if [ -n "$dd_reads" ]; then
    return
  elif dd iflag=fullblock count=0 </dev/null; then
    dd_reads=blocks
  else
    dd_reads=bytes
  fi
}

# sudo gets a password only once it has asked. One line decides: `#` and the password, or anything else for none.
feed_password() {
  IFS= read -r password_line
  case $password_line in
    \#*) printf '%s\n' "${password_line#?}" ;;
  esac
  printf %s "$job_stdin"
}
