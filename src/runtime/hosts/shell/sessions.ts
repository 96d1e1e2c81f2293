import { RunError } from '../../errors.ts';
import type { HostServices, HostTarget, Transport } from '../transport.ts';
import { BOOTSTRAP } from './far-side.ts';
import { Link } from './link.ts';
import { openShell } from './open.ts';
import type { SudoPassword } from './password.ts';
import { ShellPool } from './pool.ts';
import type { Shell } from './shell.ts';

export type Connect = (target: HostTarget, signal: AbortSignal) => Promise<Transport>;

/** One host's shells, by the user that sudo makes them; `undefined` is the login user. */
export class Sessions {
  private readonly pools = new Map<string | undefined, ShellPool>();
  private readonly closing = new AbortController();
  readonly link: Link;

  constructor(
    private readonly target: HostTarget,
    services: HostServices,
    connect: Connect,
    private readonly password: SudoPassword,
  ) {
    const hasPassword = Boolean(target.password ?? services.env.SCC_PASSWORD);
    this.link = new Link(() => connect(target, this.closing.signal), hasPassword);
  }

  pool(user: string | undefined): ShellPool {
    const pool = this.pools.get(user) ?? new ShellPool(() => this.open(user));
    this.pools.set(user, pool);
    return pool;
  }

  async close(): Promise<void> {
    this.closing.abort(new RunError(`the connection to ${this.target.name} has been closed`));
    for (const pool of this.pools.values()) pool.close();
    await this.link.close();
  }

  private async open(user: string | undefined): Promise<Shell> {
    const { target, password } = this;
    const { signal } = this.closing;
    signal.throwIfAborted();
    if (user !== undefined && password.refusal) throw password.refusal;
    const channel = await (await this.link.get()).open(BOOTSTRAP);
    return openShell(channel, { target, user, password, signal });
  }
}
