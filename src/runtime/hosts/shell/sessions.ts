import { HostError, RunError } from '../../../values/errors.ts';
import { type HostServices, type HostTarget, isOverSsh, type Transport } from '../transport.ts';
import { HostConnection } from './connection.ts';
import { OtherShape } from './handshake.ts';
import { openShell } from './open.ts';
import type { SudoAccess } from './password.ts';
import { ShellPool } from './pool.ts';
import type { Shell } from './shell.ts';
import type { WireShape } from './wire.ts';

export type Connect = (target: HostTarget, signal: AbortSignal) => Promise<Transport>;

/** One host's shells, by the user that sudo makes them; `undefined` is the login user. */
export class Sessions {
  private readonly pools = new Map<string | undefined, ShellPool>();
  private readonly transports = new WeakMap<Shell, Transport>();
  private readonly closing = new AbortController();
  readonly connection: HostConnection;
  private hasServed = false;
  private shape: WireShape;

  constructor(
    private readonly target: HostTarget,
    services: HostServices,
    connect: Connect,
    private readonly sudo: () => Promise<SudoAccess>,
  ) {
    this.shape = target.tty && isOverSsh(target) ? 'terminal' : 'pipes';
    const hasPassword = Boolean(target.password ?? services.env.SCC_PASSWORD);
    this.connection = new HostConnection(() => connect(target, this.closing.signal), hasPassword);
  }

  pool(user: string | undefined): ShellPool {
    const pool = this.pools.get(user) ?? new ShellPool(() => this.open(user));
    this.pools.set(user, pool);
    return pool;
  }

  /** A process keeps the groups that it began with, and a job of another user may have changed this user's. */
  retireOthers(user: string | undefined): void {
    for (const [other, pool] of this.pools)
      if (other !== user && other !== undefined && other !== 'root') pool.retire();
  }

  reconnect(): void {
    for (const pool of this.pools.values()) pool.retire();
    // Any other transport logs in for each shell.
    if (isOverSsh(this.target)) this.connection.setAside();
  }

  /** The shells of a link that has dropped learn of it one by one. No later step may count on them, or on their lock. */
  closeLost(): void {
    for (const pool of this.pools.values()) void pool.close((shell) => !this.transports.get(shell)?.alive);
  }

  async close(): Promise<void> {
    this.closing.abort(new RunError(`the connection to ${this.target.name} has been closed`));
    await Promise.all([...this.pools.values()].map((pool) => pool.close()));
    await this.connection.closeAll();
  }

  private async open(user: string | undefined, triesLeft = 2): Promise<Shell> {
    const { target, shape } = this;
    const { signal } = this.closing;
    signal.throwIfAborted();
    const sudo = user === undefined ? undefined : await this.sudo();
    if (sudo?.refusal) throw sudo.refusal;
    const transport = await this.connection.get();
    try {
      const opening = { target, shape, signal };
      const shell = await (sudo && user !== undefined
        ? sudo.withPassword((password) => openShell(transport, { ...opening, becoming: { user, password } }))
        : openShell(transport, opening));
      this.hasServed = true;
      this.transports.set(shell, transport);
      return shell;
    } catch (error) {
      if (error instanceof OtherShape && error.shape !== shape) {
        this.shape = error.shape;
        return this.open(user, triesLeft);
      }
      // Dropbear closes a session that has no command yet if another one ends just then. No step has been sent.
      if (this.hasServed && triesLeft > 0 && error instanceof HostError) return this.open(user, triesLeft - 1);
      throw error;
    }
  }
}
