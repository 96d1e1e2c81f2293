import { setMaxListeners } from 'node:events';
import { OutcomeUnknown, RunError } from '../../errors.ts';
import type { Job, JobEnd, Machine } from '../machine.ts';
import type { HostServices, HostTarget, Transport } from '../transport.ts';
import { faultError } from './compose.ts';
import { BOOTSTRAP } from './far-side.ts';
import { Link } from './link.ts';
import { openShell } from './open.ts';
import type { SudoPassword } from './password.ts';
import { ShellPool } from './pool.ts';
import type { Outcome, Shell } from './shell.ts';
import { stopJob } from './stop.ts';
import { runUnderSudo } from './sudo-program.ts';
import { ignore, unlessAborted, within } from './wait.ts';

export type Connect = (target: HostTarget, signal: AbortSignal) => Promise<Transport>;

/** A server that has given no session in this time is taken to have none left. */
const CROWDED_MS = 1500;
const STOP_LIMIT_MS = 15_000;

export class ShellMachine implements Machine {
  private readonly pools = new Map<string | undefined, ShellPool>();
  private readonly closing = new AbortController();
  private readonly link: Link;

  constructor(
    readonly target: HostTarget,
    private readonly services: HostServices,
    private readonly connect: Connect,
    private readonly password: SudoPassword,
  ) {
    setMaxListeners(0, this.closing.signal, services.abandon);
    this.link = this.newLink();
  }

  warm(sudo?: string): void {
    this.pool(this.target.sudo ? sudo : undefined).warm();
  }

  run(job: Job): Promise<JobEnd> {
    const user = this.target.sudo ? job.sudo : undefined;
    if (user === undefined || !('argv' in job.program) || job.detach !== undefined) return this.runAs(user, job);
    const run = (wrapped: Job): Promise<JobEnd> => this.runAs(undefined, wrapped);
    return runUnderSudo({ job, argv: job.program.argv, user, password: this.password, run });
  }

  async close(): Promise<void> {
    this.closing.abort(new RunError(`the connection to ${this.target.name} has been closed`));
    for (const pool of this.pools.values()) pool.close();
    await this.link.close();
  }

  private async runAs(user: string | undefined, job: Job): Promise<JobEnd> {
    const pool = this.pool(user);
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

  /** Another shell does it, since this one is busy and its input may be stuck behind unread data. */
  private async stop(shell: Shell, user: string | undefined, running: Promise<Outcome>): Promise<void> {
    const { abandon } = this.services;
    const done = new AbortController();
    const stopping = this.withSpareShell(user, done.signal, (spare) =>
      spare.run(stopJob({ ...shell.facts, ownsPipes: true }, done.signal)),
    );
    const outcome = await within(STOP_LIMIT_MS, unlessAborted(stopping, abandon)).catch(ignore);
    done.abort();
    // What the step printed as it died is still on its way.
    if (outcome?.is === 'ended' && outcome.exitCode === 0) await within(500, running).catch(ignore);
    else {
      const message = `could not confirm that the step has stopped on ${this.target.name}: it may still be running`;
      this.services.log('warn', message, this.target.name);
    }
    shell.wire.close();
  }

  /** When the server allows this connection no more sessions, a second connection is made. */
  private async withSpareShell<T>(
    user: string | undefined,
    signal: AbortSignal,
    use: (shell: Shell) => Promise<T>,
  ): Promise<T> {
    const pool = this.pool(user);
    const pooled = pool.take(signal).then((shell) => use(shell).finally(() => pool.give(shell)));
    const isServed = await within(CROWDED_MS, pooled);
    if (isServed || !pool.isWanted) return pooled;
    const link = this.newLink();
    signal.addEventListener('abort', () => link.close());
    const separate = this.open(link, user).then((shell) => use(shell).finally(() => shell.wire.close()));
    return Promise.any([pooled, separate]);
  }

  private newLink(): Link {
    const hasPassword = Boolean(this.target.password ?? this.services.env.SCC_PASSWORD);
    return new Link(() => this.connect(this.target, this.closing.signal), hasPassword);
  }

  private pool(user: string | undefined): ShellPool {
    const pool = this.pools.get(user) ?? new ShellPool(() => this.open(this.link, user));
    this.pools.set(user, pool);
    return pool;
  }

  private async open(link: Link, user: string | undefined): Promise<Shell> {
    const { target, password } = this;
    const { signal } = this.closing;
    signal.throwIfAborted();
    if (user !== undefined && password.refusal) throw password.refusal;
    const transport = await link.get();
    const makeRoom = setInterval(() => {
      if (this.pool(user).isWanted) [...this.pools.values()].some((pool) => pool.closeOneIdle());
    }, CROWDED_MS).unref();
    const channel = await transport.open(BOOTSTRAP).finally(() => clearInterval(makeRoom));
    return openShell(channel, { target, user, password, signal });
  }
}
