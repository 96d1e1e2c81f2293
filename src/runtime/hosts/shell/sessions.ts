import { HostError, RunError } from '../../../values/errors.ts';
import { BOOTSTRAP } from '../bootstrap.ts';
import type { HostServices, HostTarget, Transport } from '../transport.ts';
import { HostConnection } from './connection.ts';
import { openShell } from './open.ts';
import type { SudoPassword } from './password.ts';
import { ShellPool } from './pool.ts';
import type { Shell } from './shell.ts';

export type Connect = (target: HostTarget, signal: AbortSignal) => Promise<Transport>;

/** One host's shells, by the user that sudo makes them; `undefined` is the login user. */
export class Sessions {
  private readonly pools = new Map<string | undefined, ShellPool>();
  private readonly transports = new WeakMap<Shell, Transport>();
  private readonly closing = new AbortController();
  readonly connection: HostConnection;
  private hasServed = false;

  constructor(
    private readonly target: HostTarget,
    services: HostServices,
    connect: Connect,
    private readonly password: SudoPassword,
  ) {
    const hasPassword = Boolean(target.password ?? services.env.SCC_PASSWORD);
    this.connection = new HostConnection(() => connect(target, this.closing.signal), hasPassword);
  }

  pool(user: string | undefined): ShellPool {
    const pool = this.pools.get(user) ?? new ShellPool(() => this.open(user));
    this.pools.set(user, pool);
    return pool;
  }

  /** The shells of a link that has dropped learn of it one by one. No later step may count on them, or on their lock. */
  closeLost(): void {
    for (const pool of this.pools.values()) pool.close((shell) => !this.transports.get(shell)?.alive);
  }

  async close(): Promise<void> {
    this.closing.abort(new RunError(`the connection to ${this.target.name} has been closed`));
    for (const pool of this.pools.values()) pool.close();
    await this.connection.close();
  }

  private async open(user: string | undefined, triesLeft = 2): Promise<Shell> {
    const { target, password } = this;
    const { signal } = this.closing;
    signal.throwIfAborted();
    if (user !== undefined && password.refusal) throw password.refusal;
    const transport = await this.connection.get();
    try {
      const shell = await openShell(await transport.open(BOOTSTRAP), { target, user, password, signal });
      this.hasServed = true;
      this.transports.set(shell, transport);
      return shell;
    } catch (error) {
      // Dropbear closes a session that has no command yet if another one ends just then. No step has been sent.
      if (this.hasServed && triesLeft > 0 && error instanceof HostError) return this.open(user, triesLeft - 1);
      throw error;
    }
  }
}
