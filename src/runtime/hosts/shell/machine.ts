import type { SFTPWrapper } from 'ssh2';
import { OutcomeUnknown, RunError } from '../../errors.ts';
import { OUT_OF_REACH, type StopRequest, stopProgram } from '../../far-side/stop.ts';
import type { Job, JobEnd, Machine } from '../machine.ts';
import type { HostServices, HostTarget } from '../transport.ts';
import { faultError } from './compose.ts';
import type { SudoPassword } from './password.ts';
import { type Connect, Sessions } from './sessions.ts';
import type { Outcome, Shell } from './shell.ts';
import { runUnderSudo } from './sudo-program.ts';
import { ignore, unlessAborted, within } from './wait.ts';

const STOP_LIMIT_MS = 20_000;
/** What a step printed as it died may still be on its way. */
const LAST_WORDS_MS = 500;

export class ShellMachine implements Machine {
  private readonly sessions: Sessions;

  constructor(
    readonly target: HostTarget,
    private readonly services: HostServices,
    connect: Connect,
    private readonly password: SudoPassword,
  ) {
    this.sessions = new Sessions(target, services, connect, password);
  }

  warm(sudo?: string): void {
    this.sessions.pool(this.target.sudo ? sudo : undefined).warm();
  }

  run(job: Job): Promise<JobEnd> {
    const user = this.target.sudo ? job.sudo : undefined;
    if (user === undefined || !('argv' in job.program) || job.detach !== undefined) return this.runAs(user, job);
    const run = (wrapped: Job): Promise<JobEnd> => this.runAs(undefined, wrapped);
    return runUnderSudo({ job, argv: job.program.argv, user, password: this.password, run });
  }

  async sftp(): Promise<SFTPWrapper | undefined> {
    return (await this.sessions.link.get()).sftp?.();
  }

  close(): Promise<void> {
    return this.sessions.close();
  }

  private async runAs(user: string | undefined, job: Job): Promise<JobEnd> {
    const pool = this.sessions.pool(user);
    const shell = await pool.take(job.signal);
    try {
      job.signal.throwIfAborted();
      const running = shell.run(job);
      const outcome = await unlessAborted(running, job.signal).catch(async (error) => {
        await this.stop(shell, user, running);
        throw error;
      });
      return this.result(outcome, job, shell);
    } finally {
      pool.give(shell);
    }
  }

  private result(outcome: Outcome, job: Job, shell: Shell): JobEnd {
    const { name, transport } = this.target;
    if (outcome.is === 'ended') {
      if (outcome.fault) throw faultError(outcome.fault, job, name);
      const { exitCode } = outcome;
      return exitCode === 127 ? { exitCode, path: job.env?.PATH ?? shell.facts.path } : { exitCode };
    }
    if (outcome.code !== undefined || transport === 'local') {
      throw new RunError(`the shell on ${name} was killed while the step ran, so its outcome is unknown`);
    }
    throw new OutcomeUnknown(
      `the connection to ${name} was lost while the step ran, so its outcome is unknown`,
      'the command may have finished, or may still be running: look at the host before you run it again',
    );
  }

  private async stop(shell: Shell, user: string | undefined, running: Promise<Outcome>): Promise<void> {
    const { name } = this.target;
    const done = new AbortController();
    const stopping = unlessAborted(this.stopTree(shell, user, done.signal), this.services.abandon);
    const isStopped = await within(STOP_LIMIT_MS, stopping).catch(ignore);
    done.abort();
    if (isStopped) await within(LAST_WORDS_MS, running).catch(ignore);
    else
      this.services.log(
        'warn',
        `could not confirm that the step has stopped on ${name}: it may still be running`,
        name,
      );
    shell.wire.close();
  }

  /**
   * Another shell does it, since this one is busy and its input may be stuck behind unread data. What a step started
   * through sudo takes root to stop.
   */
  private async stopTree({ facts }: Shell, user: string | undefined, signal: AbortSignal): Promise<boolean> {
    let found = '';
    const attempt = async (as: string | undefined, mayEscalate = false): Promise<number | undefined> => {
      const request: StopRequest = { ...facts, relays: facts.firstDash?.relays, ownsPipes: true, mayEscalate, found };
      const onOutput = (_: unknown, bytes: Buffer): void => {
        found += bytes;
      };
      const job = { ...stopProgram(request), onOutput, signal };
      const pool = this.sessions.pool(as);
      const spare = await pool.take(signal);
      const outcome = await spare.run(job).finally(() => pool.give(spare));
      return outcome.is === 'ended' ? outcome.exitCode : undefined;
    };
    const first = await attempt(user, this.target.sudo && user !== 'root');
    return (first === OUT_OF_REACH ? await attempt('root').catch(() => attempt(user)) : first) === 0;
  }
}
