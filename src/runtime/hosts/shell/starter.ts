import { BECOME_BASH, ENTER_DASH, IN_DASH, LEAVE_DASH, readInBlocks } from '../../far-side/dash.ts';
import { basics, PRELUDE } from '../../far-side/shell.ts';
import { type SimpleCommand, simpleCommand } from '../../far-side/simple.ts';
import { literal } from '../../far-side/words.ts';
import type { Job } from '../machine.ts';
import { composeJob } from './compose.ts';
import { request } from './encode.ts';
import type { ShellFacts } from './shell.ts';

/** Starting dash from bash costs about what it saves on two programs. */
const PROGRAMS_BEFORE_DASH = 2;

/** Which shell reads the next line. `main` is bash wherever there is one. */
type Reader = 'first dash' | 'main' | 'inner dash';

/** One line, which makes a new shell ready for any job. `home` is a shell word. */
export const prelude = (token: string, home: string): string =>
  `${basics(token)}; _scc_home=${home}; eval ${literal(PRELUDE)}`;

/**
 * Turns one shell's jobs into what is sent to it. A simple command gets no subshell: the shell runs `echo` itself, and
 * dash starts the programs that come first or in a series.
 */
export class Starter {
  private reader: Reader;
  private dashIsSetUp = false;
  private programsInARow = 0;

  constructor(
    private readonly token: string,
    private readonly shell: ShellFacts,
  ) {
    this.reader = shell.firstDash ? 'first dash' : 'main';
  }

  /** Throws when the job cannot be sent. */
  requestFor(job: Job, isLast: boolean): Buffer {
    const simple = this.shell.hasDash ? simpleCommand(job) : undefined;
    if (simple?.suitsDash && this.reader !== 'main') return Buffer.from(this.inDash(simple, job));
    if (simple && !simple.isBuiltIn && this.programsInARow++ >= PROGRAMS_BEFORE_DASH) {
      [this.reader, this.dashIsSetUp] = ['inner dash', false];
      return Buffer.from(`${ENTER_DASH}\n${basics(this.token)}; ${this.inDash(simple, job)}`);
    }
    const line = request(simple?.isBuiltIn ? builtIn(simple, job) : composeJob(job, this.shell.hasJobs, isLast));
    if (!simple || simple.isBuiltIn) this.programsInARow = 0;
    return Buffer.concat([Buffer.from(this.toMain()), line]);
  }

  private inDash(command: SimpleCommand, job: Job): string {
    if (command.isBuiltIn) return `${builtIn(command, job)}\n`;
    const { values, env, name, words } = command;
    // Every byte of a line is a system call, and before a function, assignments would reach the shell itself.
    const start = env
      ? `_scc_begin ${name}; ${env}$_scc_via ${words} </dev/null 2>&8 8>&-; _scc_end $?`
      : `_scc_run ${words}`;
    const line = values + start;
    if (this.dashIsSetUp) return `${line}\n`;
    this.dashIsSetUp = true;
    const given = this.reader === 'first dash' ? `set -- bash ${this.shell.firstDash?.group}; ` : '';
    return `${readInBlocks(`${given}eval ${literal(IN_DASH)}; ${line}`)}\n`;
  }

  private toMain(): string {
    const { reader } = this;
    this.reader = 'main';
    if (reader === 'first dash') return `${BECOME_BASH}\n${prelude(this.token, this.shell.home)}\n`;
    return reader === 'inner dash' ? `${LEAVE_DASH}\n` : '';
  }
}

const builtIn = ({ values, words }: SimpleCommand, job: Job): string =>
  `${values}${words} 2>&8; _scc_say end $?; _scc_say end >&8; unset ${Object.keys(job.values ?? {}).join(' ')}`;
