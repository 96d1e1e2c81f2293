import type { SFTPWrapper } from 'ssh2';
import { HostError } from '../../../values/errors.ts';
import type { Channel, Transport } from '../transport.ts';
import type { Route } from './config/route.ts';
import { type Link, linkLost, SessionRefused } from './link.ts';

interface OpenSession {
  ended: Promise<unknown>;
}

interface PooledLink {
  link: Link;
  sessions: number;
  /** How many sessions it had when the server refused one more. */
  limit: number;
  served?: boolean;
}

/**
 * A host's connections: one, until the server allows it no more sessions. Waiting for a session could be for ever,
 * since long-lived shells keep theirs, so a further connection is made instead.
 */
export class Pool implements Transport {
  readonly #members: PooledLink[] = [];
  readonly #closing = new AbortController();
  #growing: Promise<void> | undefined;

  constructor(
    private readonly route: Route,
    first: Link,
    private readonly connect: (signal: AbortSignal) => Promise<Link>,
  ) {
    this.#add(first);
  }

  get alive(): boolean {
    return !this.#closing.signal.aborted && this.#members.some(({ link }) => link.alive);
  }

  open(command: string): Promise<Channel> {
    return this.#session((link) => link.open(command));
  }

  async sftp(): Promise<SFTPWrapper | undefined> {
    const session = await this.#session(async (link) => {
      const sftp = await link.sftp?.();
      return { sftp, ended: new Promise((resolve) => (sftp ? sftp.once('close', resolve) : resolve(undefined))) };
    });
    return session.sftp;
  }

  async close(): Promise<void> {
    this.#closing.abort(linkLost(this.route));
    await this.#growing?.catch(() => {});
    await Promise.all(this.#members.map(({ link }) => link.close()));
  }

  async #session<S extends OpenSession>(start: (link: Link) => Promise<S>): Promise<S> {
    while (this.alive) {
      const member = this.#members.find(({ link, sessions, limit }) => link.alive && sessions < limit);
      const session = await (member ? this.#openOn(member, start) : this.#grow());
      if (session) return session;
    }
    throw linkLost(this.route);
  }

  async #openOn<S extends OpenSession>(member: PooledLink, start: (link: Link) => Promise<S>): Promise<S | undefined> {
    const others = member.sessions++;
    try {
      const session = await start(member.link);
      void session.ended.then(() => member.sessions--);
      member.served = true;
      return session;
    } catch (error) {
      member.sessions--;
      if (!(error instanceof SessionRefused)) throw error;
      if (others === 0 && !member.served) {
        throw new HostError('login', `${this.route.label} lets ${this.route.username} log in, but not run commands`);
      }
      member.limit = Math.min(member.limit, member.sessions);
      return undefined;
    }
  }

  async #grow(): Promise<undefined> {
    this.#growing ??= this.connect(this.#closing.signal)
      .then((link) => this.#add(link))
      .finally(() => (this.#growing = undefined));
    await this.#growing;
  }

  #add(link: Link): void {
    this.#members.push({ link, sessions: 0, limit: Number.POSITIVE_INFINITY });
  }
}
