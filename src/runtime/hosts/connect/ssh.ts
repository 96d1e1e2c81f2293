import { setMaxListeners } from 'node:events';
import type { Duplex } from 'node:stream';
import { HostError } from '../../../values/errors.ts';
import { unlessAborted } from '../shell/wait.ts';
import type { Connector, HostServices, HostTarget, Transport } from '../transport.ts';
import { type Route, Router } from './config/route.ts';
import { Dialer } from './dialer.ts';
import { type Link, Unreachable } from './link.ts';
import { Pool } from './pool.ts';

/** Connects over SSH, with one connection to each jump host however many hosts are behind it. */
export class SshConnector implements Connector {
  readonly #router: Router;
  readonly #dialer: Dialer;
  readonly #jumps = new Map<string, Promise<Link>>();
  readonly #closing = new AbortController();

  constructor(services: HostServices) {
    setMaxListeners(0, this.#closing.signal);
    this.#router = new Router(services);
    this.#dialer = new Dialer(services);
  }

  async connect(target: HostTarget, signal: AbortSignal): Promise<Transport> {
    const routing = unlessAborted(this.#router.route(target), signal);
    // What opens keys is loaded while ssh reads its settings.
    setImmediate(() => import('./login/private-key.ts'));
    const route = await routing;
    return new Pool(route, await this.#link(route, signal), (closing) => this.#link(route, closing));
  }

  async close(): Promise<void> {
    this.#closing.abort(new HostError('unreachable', 'the run has ended'));
    await Promise.all([this.#router.close(), this.#dialer.close()]);
  }

  async #link(route: Route, signal: AbortSignal, isRetry = false): Promise<Link> {
    const { jump } = route;
    if (!jump) return this.#dialer.dial(route, signal);
    const via = await unlessAborted(this.#jump(jump), signal).catch((error: unknown) => {
      if (!(error instanceof HostError)) throw error;
      throw new HostError(error.reason, `on the way to ${route.target.name}: ${error.message}`, error.help);
    });
    const forward = (): Promise<Duplex> =>
      via.forward(route.hostname, route.port).catch((error: Error) => {
        const help = `check that ${jump.target.name} can reach it, and allows TCP forwarding`;
        throw new Unreachable(route, `${error.message} (from ${jump.label})`, help);
      });
    return this.#dialer.dial(route, signal, forward).catch((error: unknown) => {
      // Using the jump host's connection may be what shows that it has dropped.
      if (isRetry || via.alive || !(error instanceof Unreachable)) throw error;
      return this.#link(route, signal, true);
    });
  }

  async #jump(route: Route): Promise<Link> {
    const key = identify(route);
    const known = this.#jumps.get(key);
    if (known) {
      const link = await known;
      if (link.alive) return link;
      if (this.#jumps.get(key) !== known) return this.#jump(route);
    }
    const fresh = this.#link(route, this.#closing.signal);
    this.#jumps.set(key, fresh);
    // A refused login is not tried again for every host behind it, which could lock the account.
    fresh.catch((error: HostError) => error.reason === 'unreachable' && this.#jumps.delete(key));
    return fresh;
  }
}

const identify = ({ alias, hostname, port, username, target, jump }: Route): string =>
  JSON.stringify([
    alias,
    hostname,
    port,
    username,
    target.hostKey,
    target.transport,
    target.sshConfig,
    jump && identify(jump),
  ]);
