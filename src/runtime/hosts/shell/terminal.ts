import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { bytesOf } from '../../../values/bytes.ts';
import { exitCodeOf } from '../../exit-code.ts';
import { basics, CHOOSE_SHELL, NAME_SHELL, STASH } from '../../far-side/shell.ts';
import { stopProgram } from '../../far-side/stop.ts';
import { localShell } from '../local.ts';
import type { Job, JobEnd, Machine } from '../machine.ts';
import type { HostServices } from '../transport.ts';
import { environment, faultError } from './compose.ts';
import { randomToken } from './marks.ts';
import { programCode } from './program.ts';
import { ignore, unlessAborted } from './wait.ts';

interface TerminalRun extends Pick<HostServices, 'cwd' | 'env' | 'abandon'> {
  /** This machine, which stops the job. */
  machine: Machine;
}

/** Runs a job on scc's own stdin, stdout and stderr, in the terminal's foreground. */
export async function runOnTerminal(job: Job, run: TerminalRun): Promise<JobEnd> {
  const { cwd, env, abandon } = run;
  if (!existsSync(cwd)) throw faultError('missing', job, 'this machine');
  const tag = randomToken();
  const start = `${CHOOSE_SHELL}; exec $_scc_sh -c 'eval "exec 3<&-; $(cat <&3)"' scc ${tag}`;
  const child = spawn(...localShell(start, env), {
    cwd,
    env,
    stdio: [job.stdin ? 'pipe' : 'inherit', 'inherit', 'inherit', 'pipe'],
  });
  (child.stdio[3] as Writable).on('error', ignore).end(bytesOf(terminalCode(job)));
  child.stdin?.on('error', ignore).end(job.stdin);
  try {
    const [code, signal] = await unlessAborted(once(child, 'exit'), job.signal);
    const exitCode = code ?? exitCodeOf(signal);
    return exitCode === 127 ? { exitCode, path: job.env?.PATH ?? env.PATH } : { exitCode };
  } catch (error) {
    const stop = child.pid && stopProgram({ pid: child.pid, tag, ownsPipes: false });
    if (stop) await run.machine.run({ ...stop, onOutput: ignore, signal: abandon }).catch(ignore);
    throw error;
  }
}

function terminalCode(job: Job): string {
  const { exports, envCommand } = environment(job.env ?? {});
  const { body, stash, run } = programCode(job, envCommand);
  const setUp = `${NAME_SHELL}; _scc_dir=; set --; ${basics('')}; trap _scc_tidy EXIT; trap exit USR1`;
  return `${STASH}\n${setUp}; ${body ? `${body}; ${stash} 2>/dev/null; ` : ''}(${exports}${run}); exit`;
}
