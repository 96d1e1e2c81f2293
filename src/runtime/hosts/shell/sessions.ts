import { setMaxListeners } from 'node:events';
import { RunError } from '../../errors.ts';
import type { HostServices, HostTarget, Transport } from '../transport.ts';
import { BOOTSTRAP } from './far-side.ts';
import { Link } from './link.ts';
import { openShell } from './open.ts';
import type { SudoPassword } from './password.ts';
import { ShellPool } from './pool.ts';
import type { Shell } from './shell.ts';
import { ignore, within } from './wait.ts';

export type Connect = (target: HostTarget, signal: AbortSignal) => Promise<Transport>;

/** A server that has given no session in this time is taken to have none left. */
const CROWDED_MS = 1500;

/** One host's shells, by the user that sudo makes them; `undefined` is the login user. */
export class Sessions {
  private readonly pools = new Map<string | undefined, ShellPool>();
  private readonly closing = new AbortController();
  private readonly link: Link;

  constructor(
    private readonly target: HostTarget,
    private readonly services: HostServices,
    private readonly connect: Connect,
    private readonly password: SudoPassword,
  ) {
    setMaxListeners(0, this.closing.signal);
    this.link = this.newLink();
  }

  pool(user: string | undefined): ShellPool {
    const pool = this.pools.get(user) ?? new ShellPool(() => this.open(this.link, user));
    this.pools.set(user, pool);
    return pool;
  }

  /** Does not wait its turn: when the server allows no more sessions, a second connection lasts until `signal` aborts. */
  async withSpareShell<T>(
    user: string | undefined,
    signal: AbortSignal,
    use: (shell: Shell) => Promise<T>,
  ): Promise<T> {
    const pool = this.pool(user);
    const pooled = pool.take(signal);
    const isTaken = (await within(CROWDED_MS, pooled)) !== undefined;
    const separate = async (): Promise<Shell> => {
      const link = this.newLink();
      signal.addEventListener('abort', () => link.close());
      return this.open(link, user);
    };
    const shell = await (isTaken ? pooled : Promise.any([pooled, separate()]));
    try {
      return await use(shell);
    } finally {
      pooled.then(pool.give, ignore);
    }
  }

  async close(): Promise<void> {
    this.closing.abort(new RunError(`the connection to ${this.target.name} has been closed`));
    for (const pool of this.pools.values()) pool.close();
    await this.link.close();
  }

  private newLink(): Link {
    const hasPassword = Boolean(this.target.password ?? this.services.env.SCC_PASSWORD);
    return new Link(() => this.connect(this.target, this.closing.signal), hasPassword);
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
