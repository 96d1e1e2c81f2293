import type { Job } from '../machine.ts';

/**
 * Stops all that the shell `$shell` has started, and then that shell; it fails unless all are gone. A shell that has left
 * a background job is never used again, so all of them belong to the current step. Each round freezes what it finds, so
 * that nothing forks away, and no reader takes its writer's death for the end of its input.
 */
const STOP_TREE = `table() {
if [ -r /proc/self/stat ]; then cat /proc/[0-9]*/stat | sed 's/ (.*) / /' | cut -d' ' -f1-4
else ps -A -o pid= -o state= -o ppid= -o pgid=; fi | sed 's/^ *//; s/  */:/g'
}
has() { case "$1 " in *" $2 "*) ;; *) false ;; esac; }
search() {
rows=$(table) alive= more=1
while [ -n "$more" ]; do
more=
for row in $rows; do
pid=\${row%%:*} group=\${row##*:} row=\${row#*:}
parent=\${row#*:} && parent=\${parent%%:*}
case $row in Z*) continue ;; esac
[ "$pid" != "$shell" ] || { own=$group; continue; }
has "$alive" "$pid" && continue
has " $shell$found" "$parent" || has "$found" "$pid" || has "$groups" "$group" || holds "$pid" || continue
alive="$alive $pid" more=1
has "$found" "$pid" || found="$found $pid"
has " $own$groups" "$group" || { has "$found" "$group" || [ ! -d "/proc/$group" ]; } && [ "$group" != "\${own:-$group}" ] && groups="$groups $group"
done
done
[ -n "$alive" ]
}
holds() { [ -n "$pipes" ] && { [ "/proc/$1/fd/1" -ef "/proc/$shell/fd/1" ] || [ "/proc/$1/fd/2" -ef "/proc/$shell/fd/8" ]; }; }
send() { search && kill -STOP $alive; search && { kill -"$1" $alive; kill -CONT $alive; }; }
gone() {
for pause in "$@"; do search || return 0; sleep "$pause" || sleep 1; done
! search
}
exec 2>/dev/null
found= groups= own=
case $(tr '\\0' ' ' <"/proc/$shell/cmdline" || ps -ww -o args= -p "$shell") in *"$tag"*) ;; *) exit 2 ;; esac
kill -STOP "$shell" || exit 2
search
[ "$own" != "$shell" ] || groups=" $own"
send TERM
gone 0.02 0.08 0.2 0.3 0.4 1 1 || { send KILL; gone 0.05 0.2 1; }
result=$?
kill -USR1 "$shell"
kill -CONT "$shell"
exit $result`;

interface Stoppable {
  pid: number;
  tag: string;
  /** Its output goes to pipes of its own, so whatever holds them is its doing. */
  ownsPipes: boolean;
}

/** To be run by another shell of the same user. */
export const stopJob = ({ pid, tag, ownsPipes }: Stoppable, signal: AbortSignal): Job => ({
  program: { code: STOP_TREE },
  values: { shell: String(pid), tag, pipes: ownsPipes ? 'yes' : '' },
  onOutput() {},
  signal,
});
