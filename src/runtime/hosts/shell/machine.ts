import type { SFTPWrapper } from 'ssh2';
import { OutcomeUnknown, ShellKilled } from '../../../values/errors.ts';
import type { Job, JobEnd, Machine } from '../machine.ts';
import type { HostServices, HostTarget } from '../transport.ts';
import { faultError } from './faults.ts';
import type { SudoAccess } from './password.ts';
import { type Connect, Sessions } from './sessions.ts';
import type { JobOutcome, Shell } from './shell.ts';
import { stopJob } from './stop.ts';
import { unlessAborted } from './wait.ts';

export class ShellMachine implements Machine {
  private readonly sessions: Sessions;

  constructor(
    readonly target: HostTarget,
    private readonly services: HostServices,
    connect: Connect,
    private readonly sudo: () => Promise<SudoAccess>,
  ) {
    this.sessions = new Sessions(target, services, connect, sudo);
  }

  warm(sudo?: string): void {
    this.sessions.pool(this.target.sudo ? sudo : undefined).warm();
  }

  async run(job: Job): Promise<JobEnd> {
    const user = this.target.sudo ? job.sudo : undefined;
    if (user === undefined || !('argv' in job.program) || job.detach !== undefined) return this.runAs(user, job);
    const run = (wrapped: Job): Promise<JobEnd> => this.runAs(undefined, wrapped);
    const { runUnderSudo } = await import('./sudo-program.ts');
    return runUnderSudo({ job, argv: job.program.argv, user, sudo: await this.sudo(), run });
  }

  async reconnect(signal: AbortSignal): Promise<void> {
    this.sessions.reconnect();
    const pool = this.sessions.pool(undefined);
    pool.give(await pool.take(signal));
  }

  async sftp(): Promise<SFTPWrapper | undefined> {
    return (await this.sessions.connection.get()).sftp?.();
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
        await stopJob({ shell, user, running, sessions: this.sessions, target: this.target }, this.services);
        throw error;
      });
      return this.result(outcome, job, shell);
    } finally {
      pool.give(shell);
      this.sessions.retireOthers(user);
    }
  }

  private result(outcome: JobOutcome, job: Job, shell: Shell): JobEnd {
    const { name, transport } = this.target;
    if (outcome.is === 'ended') {
      if (outcome.fault) throw faultError(outcome.fault, job, name);
      const { exitCode } = outcome;
      return exitCode === 127 ? { exitCode, path: job.env?.PATH ?? shell.facts.path } : { exitCode };
    }
    if (outcome.code !== undefined || transport === 'local') {
      throw new ShellKilled(`the shell on ${name} was killed while the step ran, so its outcome is unknown`);
    }
    this.sessions.closeLost();
    throw new OutcomeUnknown(
      `the connection to ${name} was lost while the step ran, so its outcome is unknown`,
      'the command may have finished, or may still be running: look at the host before you run it again',
    );
  }
}
