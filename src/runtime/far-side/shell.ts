/** The POSIX shell code that runs on a host. It arrives on stdin and is never stored there. */

/** Every stage is this loop, and no login shell reads anything special in it. A line cut short is never run. */
export const LOOP = 'while IFS= read -r _scc; do eval "$_scc"; done';

export const BOOTSTRAP = `exec sh -c '${LOOP}'`;

export const RAW = 'stty raw -echo -iexten 2>/dev/null';

/** One line. `_scc_say` writes a message for scc among the output. A new shell's IFS ends in a newline. */
export const basics = (token: string): string =>
  `_scc_mark=${token}; _scc_say() { printf '\\036%s%s\\n' "$_scc_mark" "$*"; }; unset TMOUT; _scc_n=\${IFS#??}`;

/**
 * Steps write to pipes, never to the channel. When the channel has gone, the second `cat` goes on emptying the pipe, so
 * that a background job, or a step that cut its own link, is not killed by SIGPIPE. Nothing waits for a relay.
 */
export const RELAY = `_scc_relay() { exec 3<&0; (trap '' HUP INT TERM; "$@"; exec cat >/dev/null) <&3 3<&- 2>/dev/null & }`;

/** A terminal has one stream, so stderr crosses it as messages in hex. */
const hexRelay = (token: string): string =>
  `_scc_hex() { while _scc_x=$(dd bs=16384 count=1 | od -An -v -tx1) && [ -n "$_scc_x" ]; do printf '%s\\n' "$_scc_x" |` +
  ` while read -r _scc_x; do printf '\\036%s%s\\n' ${token} "$_scc_x" || exit; done || return; done; }`;

/** Without --norc, a bash whose stdin is a socket reads ~/.bashrc. */
export const CHOOSE_SHELL = `command -v bash >/dev/null && _scc_sh='bash --norc' || _scc_sh=sh`;

/** For the chosen shell itself: its whole path, since a step may change PATH. */
export const NAME_SHELL = `[ -n "$BASH_VERSION" ] && _scc_sh="$BASH --norc" || _scc_sh=$(command -v sh)`;

/**
 * One line, which starts the shell that runs the steps, behind its relays. Only bash can give each step a process group
 * without a terminal, so another shell gets a session of its own. `tag` shows in its command line, as proof of who it is.
 */
export function launcher(tag: string, hexToken?: string): string {
  const start = `$_scc_sh -c '${LOOP}' scc ${tag}`;
  if (hexToken) {
    // The `cat` reads the terminal for steps, which may not: they are in the background.
    const run = `{ cat | ${start} 2>&1 >&4 4>&- | _scc_relay _scc_hex >&2 4>&-; } 4>&1 | _scc_relay cat`;
    return `${RELAY}; ${hexRelay(hexToken)}; ${CHOOSE_SHELL}; trap '' HUP; ${run}; exit 0`;
  }
  const isolate = 'case $_scc_sh in *--norc) _scc_x= ;; *) _scc_x=$(command -v setsid) ;; esac';
  const run = `{ $_scc_x ${start} 2>&1 >&4 4>&- | _scc_relay cat >&2 4>&-; } 4>&1 | _scc_relay cat`;
  return `${RELAY}; ${CHOOSE_SHELL}; ${isolate}; ${run}; exit 0`;
}

/** Copies frames from stdin to stdout and reads not a byte more. It fails unless the last frame arrives. */
const TAKE = `_scc_probe() {
[ -n "$_scc_dd" ] || { dd iflag=fullblock count=0 </dev/null 2>/dev/null && _scc_dd=blocks || _scc_dd=bytes; }
}
_scc_take() {
while read -r _scc_x _scc_y; do
case $_scc_x$_scc_dd in
0*) return 0 ;;
*blocks) dd iflag=fullblock bs="$_scc_x" count="$_scc_y" ;;
*) dd ibs=1 obs=65536 count=$((_scc_x * _scc_y)) ;;
esac 2>/dev/null || break
done
return 1
}`;

/** Input that was cut off must not look complete: the step is stopped while its stdin is still open. */
const FEED = `_scc_feed() {
trap '' PIPE
_scc_take && return
[ -n "$_scc_apart" ] || return
trap '' TERM
kill -TERM 0
sleep 3
kill -KILL 0
}
_scc_drain() { _scc_say enough; cat >/dev/null; return "$1"; }`;

/** Puts `_scc_body` in a private folder: the first that can be written and, given -x, lets programs run. */
export const STASH = `_scc_stash() {
for _scc_x in "\${TMPDIR:-/tmp}" /tmp /var/tmp /dev/shm "$HOME"; do
case $_scc_x in /*) _scc_dir=$_scc_x/scc.$1 ;; *) continue ;; esac
mkdir -m 700 "$_scc_dir" || continue
printf "$_scc_body" >"$_scc_dir/$2" && { [ "$3" = -f ] || chmod 700 "$_scc_dir/$2"; } && [ "$3" "$_scc_dir/$2" ] && return
rm -rf "$_scc_dir"
done
_scc_dir=
}
_scc_tidy() { [ -z "$_scc_dir" ] || rm -rf "$_scc_dir"; _scc_dir= _scc_body=; }`;

/**
 * Did the step leave a process behind? It is in the step's group, or else, on Linux, it is one of the processes made
 * since the last step and holds our pipes. Looking costs no fork. Another autogroup means another session, and is a
 * tenth as long to read as the line that gives the group.
 */
export const LEFTOVERS = `_scc_last() { read -r _scc_x _scc_x _scc_x _scc_x _scc_now </proc/loadavg || _scc_now=0; }
_scc_pgid() { read -r _scc_x <"$1/stat" && set -- \${_scc_x##*) } && [ "$1" != Z ] && _scc_x=$3; }
{ read -r _scc_session _scc_x </proc/$$/autogroup; } 2>/dev/null
_scc_ours() {
[ "$1/fd/1" -ef /proc/$$/fd/1 ] || [ "$1/fd/2" -ef /proc/$$/fd/8 ] || [ "$1/fd/1" -ef /proc/$$/fd/8 ] ||
[ "$1/fd/2" -ef /proc/$$/fd/1 ] && return
[ -n "$_scc_jobs" ] && [ -O "$1" ] && return 1
read -r _scc_x <"$1/autogroup" && [ "\${_scc_x%% *}" != "$_scc_session" ] && return 1
_scc_pgid "$1" && [ "$_scc_x" = "$_scc_group" ]
}
_scc_left() {
_scc_last
[ -n "$_scc_jobs" ] && kill -0 -- "-$_scc_group" && return
_scc_y=$_scc_from
if [ $((_scc_now >= _scc_y && _scc_now - _scc_y < 500)) = 1 ]; then
while [ $((_scc_y += 1)) -le "$_scc_now" ]; do [ -d /proc/$_scc_y ] && _scc_ours /proc/$_scc_y && return; done
else
for _scc_y in /proc/[0-9]*; do
_scc_x=\${_scc_y#/proc/}
case $_scc_x in $$ | "$PPID") continue ;; esac
[ $(((_scc_x > _scc_from) + (_scc_x <= _scc_now) + (_scc_now < _scc_from))) = 2 ] && _scc_ours "$_scc_y" && return
done
fi
return 1
}`;

/**
 * A step may leave its output non-blocking, which would fail later writes and lose the message of its end. On Linux,
 * opening the pipes anew undoes that.
 */
export const REOPEN = 'command exec >>/proc/self/fd/1 8>>/proc/self/fd/8';

/**
 * The pause lets the last output of something like `exec > >(tee log)` arrive. When the step itself is still the host's
 * newest process, there is nothing to look for.
 */
const END = `_scc_end() {
${REOPEN}
_scc_tidy
if _scc_left && { sleep 0.05; _scc_left; }; then _scc_say end "$1" left; else _scc_say end "$1"; fi
_scc_say end >&8
_scc_from=$_scc_now
}
_scc_wait() {
set +m
wait $!
_scc_y=$?
read -r _scc_x _scc_x _scc_x _scc_x _scc_now </proc/loadavg
case $_scc_dir$_scc_now in
"$!") ${REOPEN}; printf '\\036%send %s\\n' "$_scc_mark" $_scc_y; printf '\\036%send\\n' "$_scc_mark" >&8 ;;
*) _scc_group=$! _scc_from=$!; _scc_end $_scc_y ;;
esac
}`;

const SET_UP = `${NAME_SHELL}
_scc_dir= _scc_dd= _scc_jobs= _scc_apart= _scc_group=
set --
exec 8>&2 2>/dev/null
trap '_scc_tidy; exit' USR1 PIPE
if [ -n "$BASH_VERSION" ] || { [ ! -r /proc/loadavg ] && set -m && case $- in *m*) set +m ;; *) false ;; esac; }; then
_scc_jobs=jobs _scc_apart=1
else
trap : TERM
_scc_pgid /proc/$$ && _scc_group=$_scc_x
[ "$_scc_group" != $$ ] || _scc_apart=1
fi
_scc_last
_scc_from=$_scc_now
[ -n "$BASH_VERSION" ] && [ -z "$BASH_ENV" ] && [ "$_scc_now" != 0 ] && command -v dash >/dev/null && _scc_x=+dash || _scc_x=
_scc_say ready $$ "$_scc_jobs$_scc_x" "$PATH"
_scc_say ready >&8`;

export const PRELUDE = [TAKE, FEED, STASH, LEFTOVERS, END, SET_UP].join('\n');
