import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import load from '#host/session/load-on-terminal.sh';
import session from '#host/session/main.sh';
import { exitCodeOf } from '../../exit-code.ts';
import { localShell } from '../local.ts';
import type { Job, JobEnd, Machine } from '../machine.ts';
import type { HostServices } from '../transport.ts';
import { faultError } from './faults.ts';
import { randomToken } from './marks.ts';
import { jobRequest } from './request.ts';
import { stopProgram } from './stop.ts';
import { ignore, unlessAborted } from './wait.ts';

const SIGNAL_LAG_MS = 250;

interface TerminalRun extends Pick<HostServices, 'cwd' | 'env' | 'abandon'> {
  /** This machine, which stops the job. */
  machine: Machine;
  /** Its stdin is closed. */
  lacksInput?: boolean;
  /** Takes its stdout, which is then not scc's own. */
  readOutput?(stdout: Readable): void;
}

/** Runs a job on scc's own stdin, stdout and stderr, in the terminal's foreground. */
export async function runOnTerminal(job: Job, run: TerminalRun): Promise<JobEnd> {
  const { cwd, env, abandon } = run;
  if (!existsSync(cwd)) throw faultError('missing', job, 'this machine');
  const tag = randomToken();
  const request = jobRequest({ ...job, cwd: undefined, detach: undefined }, 'terminal');
  const [shell, args] = localShell(load, env);
  const child = spawn(shell, [...args, 'scc', tag], {
    cwd,
    env,
    stdio: [job.stdin || run.lacksInput ? 'pipe' : 'inherit', run.readOutput ? 'pipe' : 'inherit', 'inherit', 'pipe'],
  });
  if (child.stdout) run.readOutput?.(child.stdout);
  (child.stdio[3] as Writable).on('error', ignore).end(Buffer.concat([Buffer.from(`${session}\n`), request]));
  child.stdin?.on('error', ignore).end(job.stdin);
  try {
    const [code, signal] = await unlessAborted(once(child, 'exit'), job.signal);
    const exitCode = code ?? exitCodeOf(signal);
    // Ctrl-C reaches scc too, but on a busy machine the job's end can be heard of first.
    if (exitCode === exitCodeOf('SIGINT')) await unlessAborted(delay(SIGNAL_LAG_MS), job.signal);
    return exitCode === 127 ? { exitCode, path: job.env?.PATH ?? env.PATH } : { exitCode };
  } catch (error) {
    const stop = child.pid && stopProgram({ identity: `${child.pid} ${tag} -`, ownsPipes: false });
    if (stop) await run.machine.run({ ...stop, onOutput: ignore, signal: abandon }).catch(ignore);
    throw error;
  }
}
