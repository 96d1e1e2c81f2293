/** A holder that hears nothing from its run for this long lets go: the link may have died without closing. */
export const SILENCE_LIMIT_S = 120;

/**
 * POSIX shell that holds a lock until its stdin ends. Its arguments are the run's id, the lock's name and who is asking.
 * It prints `taken`; or `held` or `claimed`, and by whom.
 *
 * Each run makes a claim of its own and then looks for others, so nobody ever has to remove another user's file. A claim
 * is a symbolic link, which is made with its text in one step and is safe to read in a shared folder. It counts only while
 * the process in its name is alive and has the run's id in its command line.
 */
export const HOLD_LOCK = `for dir in /run/lock /tmp /var/tmp /dev/shm ''; do [ -k "$dir" ] && [ -w "$dir" ] && break; done
[ -n "$dir" ] || { echo 'the host has no shared folder that can be written, such as /tmp' >&2; exit 1; }
mine=$dir/scc-lock.$2.$$.$1
trap 'rm -f "$mine.claimed" "$mine.held"' EXIT
trap 'exit 1' HUP TERM PIPE
alive() {
  if [ -r "/proc/$1/cmdline" ]; then line=$(tr -cd '[:alnum:]' <"/proc/$1/cmdline"); else line=$(ps -ww -o args= -p "$1"); fi
  case $line in *"$2"*) return 0 ;; ?*) return 1 ;; esac
  [ ! -r "/proc/$1/cmdline" ] && case $(LC_ALL=C; kill -0 "$1" 2>&1) in *ermitted*) ;; *) false ;; esac
}
ln -s -- "$3" "$mine.claimed" || exit
for state in held claimed; do
  for claim in "$dir/scc-lock.$2".*."$state"; do
    run=\${claim%.*} pid=\${claim%.*.*}
    [ -h "$claim" ] && [ "\${run##*.}" != "$1" ] || continue
    if alive "\${pid##*.}" "\${run##*.}" 2>/dev/null; then echo "$state $(readlink "$claim")"; exit; fi
    rm -f "$claim" 2>/dev/null
  done
done
ln -s -- "$3" "$mine.held" || exit
echo taken
echo | read -r -t 9 line 2>/dev/null && limit='-t ${SILENCE_LIMIT_S}' || limit=
while read -r $limit line; do :; done`;
