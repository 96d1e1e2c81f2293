import { basics, LEFTOVERS, LOOP } from '../../far-side/shell.ts';
import type { Job } from '../machine.ts';
import { composeJob } from './compose.ts';
import { literal, request } from './encode.ts';
import { type SimpleCommand, simpleCommand } from './simple.ts';

/** Starting dash costs about what it saves on two programs. */
const PROGRAMS_BEFORE_DASH = 2;

/** dash reads the lines from here on, in a process group of its own. Unless it was told to leave, bash ends with it. */
const ENTER = `set -m; dash -c '${LOOP}; exit 1' scc "$BASH" & set +m; wait $! || exit`;
const LEAVE = Buffer.from('exit 0\n');

/**
 * `_scc_binary` is true when the name is that of a compiled program. Any other file, or none, is left to bash, which has
 * its own way with a script that lacks `#!` and its own words for a missing program.
 */
const IN_DASH = `${LEFTOVERS}
_scc_elf() {
case $_scc_elves in *"<$1>"*) return ;; esac
IFS= read -r _scc_x <"$1" && case $_scc_x in '\x7fELF'*) _scc_elves="$_scc_elves<$1>" ;; *) false ;; esac
}
_scc_binary() {
case $1 in */*) [ -f "$1" ] && [ -x "$1" ] && _scc_elf "$1"; return ;; esac
_scc_y=$PATH:
while [ -n "$_scc_y" ]; do
_scc_x=\${_scc_y%%:*} _scc_y=\${_scc_y#*:}
[ -f "\${_scc_x:=.}/$1" ] && { _scc_binary "$_scc_x/$1"; return; }
done
false
}
_scc_end() {
if [ -n "$_scc_hit" ] || { _scc_left && { sleep 0.05; _scc_left; }; }; then _scc_say end "$1" left; else _scc_say end "$1"; fi
_scc_say end >&8
[ -z "$_scc_hit" ] || exit 1
}
_scc_begin() {
hash -r
_scc_binary "$1" && _scc_via= || _scc_via=$_scc_bash
_scc_last
_scc_from=$_scc_now
}
_scc_bash=$1' --norc -c "$@" scc' _scc_group=$$ _scc_jobs= _scc_hit= _scc_elves=
trap _scc_hit=1 TERM INT HUP`;

/**
 * Turns one shell's jobs into what is sent to it. Forking bash costs more than most programs do, so a simple command
 * gets no subshell: bash runs `echo` itself, and has dash, which needs no fork, start the programs of a series.
 */
export class Starter {
  private programsInARow = 0;

  constructor(
    private readonly token: string,
    private readonly shell: { hasJobs: boolean; hasDash: boolean },
  ) {}

  /** Throws when the job cannot be sent. */
  requestFor(job: Job): Buffer {
    const { hasJobs, hasDash } = this.shell;
    const simple = hasDash ? simpleCommand(job) : undefined;
    const wasInDash = this.programsInARow > PROGRAMS_BEFORE_DASH;
    const isProgram = simple !== undefined && !simple.isBuiltIn;
    if (isProgram && this.programsInARow >= PROGRAMS_BEFORE_DASH) {
      this.programsInARow++;
      const enter = wasInDash ? '' : `${ENTER}\n${basics(this.token)}; eval ${literal(IN_DASH)}\n`;
      return Buffer.from(`${enter}${inDash(simple)}\n`);
    }
    const line = request(simple?.isBuiltIn ? inBash(simple, job) : composeJob(job, hasJobs));
    this.programsInARow = isProgram ? this.programsInARow + 1 : 0;
    return wasInDash ? Buffer.concat([LEAVE, line]) : line;
  }
}

const inDash = ({ values, env, name, words }: SimpleCommand): string =>
  `${values}_scc_begin ${name}; ${env}$_scc_via ${words} </dev/null 2>&8 8>&-; _scc_end $?`;

const inBash = ({ values, words }: SimpleCommand, job: Job): string =>
  `${values}${words} 2>&8; _scc_say end $?; _scc_say end >&8; unset ${Object.keys(job.values ?? {}).join(' ')}`;
