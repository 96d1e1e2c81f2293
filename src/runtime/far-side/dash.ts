// Forking bash costs more than most programs do, so dash, which needs no fork, starts those that are simple commands.
import { LEFTOVERS, LOOP, REOPEN } from './shell.ts';

/**
 * A relay, as in RELAY, for one process: dash makes a pipe for a here-document, and Linux lets its other end be opened.
 * `tee` goes on reading when the channel has gone.
 */
const relay = (stream: number): string =>
  `{ (trap '' HUP INT TERM PIPE; exec tee /dev/null) <&6 >&${stream} 2>/dev/null 6<&- 7>&- & exec ${stream}>&7; _scc_y="$_scc_y $!"; }`;

const IS_DASH = '[ /proc/$$/exe -ef /bin/dash ]';

const NEW_PIPE =
  'eval "exec 6<<E$_scc_n#${_scc_n}E" && [ -p /proc/$$/fd/6 ] && command exec 7>/proc/$$/fd/6 && read -r _scc_x <&6';

/**
 * One line. Where this shell is a dash on Linux, in a process group that holds nothing but it and the sudo that
 * `firstPid` became, it runs the steps itself until one needs bash. It says `dash`, its id, its group, when it began, its
 * relays' ids, and its PATH, and `dash` alone on stderr. Anywhere else it says `other` and is as it was.
 * Stopping a step freezes this shell, and with it a su right above, so its parent must be one that it could wake.
 */
export const stayInDash = (firstPid = '$$'): string =>
  `_scc_y=; if ${IS_DASH} && [ -z "$BASH_ENV" ] && hash bash dash tee && [ -r /proc/loadavg ] && kill -0 $PPID &&` +
  ` read -r _scc_x </proc/$$/stat && set -- \${_scc_x##*) } && { [ $3 = $$ ] || [ $3.$PPID = ${firstPid}.${firstPid} ]; } && ${NEW_PIPE};` +
  ` then ${relay(1)}; ${NEW_PIPE} || exit; ${relay(2)}; exec 8>&2 2>/dev/null 6<&- 7>&-;` +
  ` _scc_say dash $$ $3 \${20}$_scc_y "$PATH"; _scc_say dash >&8; else exec 6<&- 7>&-; _scc_say other; fi; set --`;

/**
 * Two lines, for any shell. dash reads a pipe that it is told to `.` in blocks, where `read` takes a system call a byte, so nothing may
 * follow the code until it has answered. The braces keep code that was cut short from running.
 */
export const readInBlocks = (code: string): string =>
  `_scc_z=return; ${IS_DASH} && [ -p /proc/$$/fd/0 ] && command . /proc/$$/fd/0 || _scc_z=\n{ ${code}; $_scc_z; }`;

/** That first dash becomes the bash that runs all further steps. What bash says as it starts belongs to no step. */
export const BECOME_BASH = `exec bash --norc -c 'exec 2>&8 8>&-; ${LOOP}' scc`;

/** From bash: dash reads the lines from here on, in a process group of its own. Unless it was told to leave, bash ends with it. */
export const ENTER_DASH = `set -m; dash -c '${LOOP}; exit 1' scc "$BASH" & set +m; wait $! || exit`;
export const LEAVE_DASH = 'exit 0';

/**
 * Its arguments are bash's name and, unless dash leads it, the process group. `_scc_binary` is true when the name is that
 * of a compiled program. Any other file, or none, is left to bash, which has its own way with a script that lacks `#!`
 * and its own words for a missing program. So is a name that may be behind a `~` in PATH, which only bash expands.
 * The next process id is the program's or a stranger's, so never a leftover's.
 * On a quiet host, the newest id after one step serves as the newest before the next.
 */
export const IN_DASH = `${LEFTOVERS}
_scc_elf() {
case $_scc_elves in *"<$1>"*) return ;; esac
IFS= read -r _scc_x <"$1" && case $_scc_x in '\x7fELF'*) _scc_elves="$_scc_elves<$1>" ;; *) false ;; esac
}
_scc_binary() {
case $1 in */*) [ -f "$1" ] && [ -x "$1" ] && _scc_elf "$1"; return ;; esac
_scc_y=$PATH:
while case $_scc_y in '' | '~'*) false ;; esac; do
_scc_x=\${_scc_y%%:*} _scc_y=\${_scc_y#*:}
[ -f "\${_scc_x:=.}/$1" ] && { _scc_binary "$_scc_x/$1"; return; }
done
false
}
_scc_end() {
${REOPEN}
if [ -n "$_scc_hit" ] || { _scc_left && { sleep 0.05; _scc_left; }; }; then _scc_say end "$1" left; else _scc_say end "$1"; fi
_scc_say end >&8
[ -z "$_scc_hit" ] || exit 1
}
_scc_begin() {
hash -r
_scc_binary "$1" && _scc_via= || _scc_via=$_scc_bash
[ "$_scc_now" = "$_scc_from" ] || _scc_last
_scc_from=$((_scc_now + 1))
}
_scc_run() { _scc_begin "$1"; $_scc_via "$@" </dev/null 2>&8 8>&-; _scc_end $?; }
_scc_bash=$1' --norc -c "$@" scc' _scc_group=\${2:-$$} _scc_jobs= _scc_hit= _scc_elves= _scc_from=0
${REOPEN}
trap _scc_hit=1 TERM INT HUP`;
