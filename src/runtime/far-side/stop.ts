import type { Job } from '../hosts/machine.ts';

/**
 * `search` sets `alive` to what `$shell` has started: by parent, by process group, and by who holds its pipes. Its own
 * parent holds them too, and the groups in `shared` hold sudo, the relays, or scc itself.
 */
const SEARCH = `table() {
if [ -r /proc/self/stat ]; then cat /proc/[0-9]*/stat | sed 's/ (.*) / /' | cut -d' ' -f1-4,21
else ps -A -o pid= -o state= -o ppid= -o pgid= | sed 's/$/ 0/'; fi | sed 's/^ *//; s/  */:/g'
}
has() { case "$1 " in *" $2 "*) ;; *) false ;; esac; }
holds() { [ -n "$pipes" ] && { [ "/proc/$1/fd/1" -ef "/proc/$shell/fd/1" ] || [ "/proc/$1/fd/2" -ef "/proc/$shell/fd/8" ]; }; }
fields() { IFS=:; set -- $1; unset IFS; pid=$1 state=$2 parent=$3 group=$4 born=$5; }
look_up() { for row in $rows; do case $row in "$1":*) fields "$row"; return ;; esac; done; state= group= parent=; }
search() {
rows=$(table) alive= more=1
while [ -n "$more" ]; do
more=
for row in $rows; do
[ "\${row##*:}" -ge "$since" ] || continue
fields "$row"
case $state in Z*) continue ;; esac
has " $shell $launcher $relays$alive" "$pid" && continue
has " $shell$found" "$parent" || has "$found" "$pid" || has "$groups" "$group" || holds "$pid" || continue
has " $shared$groups" "$group" || groups="$groups $group"
alive="$alive $pid" more=1
has "$found" "$pid" || found="$found $pid"
done
done
[ -n "$alive" ]
}`;

export const OUT_OF_REACH = 3;

/**
 * Stops all that the shell has started, and then the shell; it fails unless all are gone. A shell that has left a
 * background job is never used again, so all of them belong to the current step. They are frozen before they are
 * signalled, so that nothing forks away, and no reader takes its writer's death for the end of its input. Children are
 * woken first, since the kernel hangs up on a group that loses its parent while a member is frozen. A sudo or su
 * freezes when its child does, so those above the shell are woken too.
 */
export const STOP_TREE = `${SEARCH}
send() {
kill -STOP $alive; search; kill -"$1" $alive
set --
for pid in $alive; do set -- "$pid" "$@"; done
kill -CONT "$@"
}
gone() {
for pause in "$@"; do sleep "$pause" || sleep 1; search || return 0; done
return 1
}
exec 2>/dev/null
if [ -n "$relays" ]; then read -r row <"/proc/$shell/stat" && set -- \${row##*) } && [ "\${20}" = "$tag" ] || exit 2
else case $(tr '\\0' ' ' <"/proc/$shell/cmdline" || ps -ww -o args= -p "$shell") in *"$tag"*) ;; *) exit 2 ;; esac; fi
kill -STOP "$shell" || exit 2
rows=$(table) groups=
look_up "$shell"
launcher=$parent shared=$group since=$born
[ "$group" != "$shell" ] && [ -z "$relays" ] || groups=" $group"
look_up "$launcher"
shared="$shared $group"
search
send TERM
gone 0.01 0.1 || {
[ -z "$escalate" ] || for pid in $alive; do
case $(LC_ALL=C; kill -0 "$pid" 2>&1) in *ermitted*) printf %s "$found"; exit ${OUT_OF_REACH} ;; esac
done
gone 0.2 0.3 0.4 1 1 || { send KILL; gone 0.05 0.2 1; }
}
result=$?
kill -USR1 "$shell"
kill -CONT "$shell"
rows=\${relays:+$(table)} parent=$launcher
while look_up "$parent"; [ "$state" = T ]; do kill -CONT "$pid"; done
exit $result`;

export interface StopRequest {
  pid: number;
  tag: string;
  /** The ids of its relays, where they are its children. Its group is then its own, and `tag` is when it began. */
  relays?: string;
  /** Its output goes to pipes of its own, so whatever holds them is its doing. */
  ownsPipes: boolean;
  /** Ends with OUT_OF_REACH, and prints what it found, when another user's processes remain. */
  mayEscalate?: boolean;
  /** What such an attempt printed. */
  found?: string;
}

/** To be run by another shell, of the same user or of root. */
export function stopProgram(request: StopRequest): Pick<Job, 'program' | 'values'> {
  const { pid, tag, relays = '', ownsPipes, mayEscalate, found = '' } = request;
  return {
    program: { code: STOP_TREE },
    values: {
      shell: String(pid),
      tag,
      relays,
      found,
      pipes: ownsPipes ? 'yes' : '',
      escalate: mayEscalate ? 'yes' : '',
    },
  };
}
