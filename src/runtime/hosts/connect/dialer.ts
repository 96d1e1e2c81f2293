import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { HostError } from '../../../values/errors.ts';
import { unlessAborted } from '../shell/wait.ts';
import type { HostServices } from '../transport.ts';
import { beyondSsh2, isRestriction } from './config/honoured.ts';
import type { Route } from './config/route.ts';
import { Deadline, TimedOut } from './deadline.ts';
import { getOrMake } from './get-or-make.ts';
import { type Attempt, BeyondSsh2, howToGetOpenssh, type Link, TurnedAway, Unreachable } from './link.ts';
import { Keyring } from './login/keyring.ts';
import { Login, TypedPasswords } from './login/login.ts';
import { needForOpenssh } from './needs-openssh.ts';
import type { Masters } from './openssh/index.ts';
import { KeyCheck, PinMismatch } from './trust/key-check.ts';
import { KnownHosts } from './trust/known-hosts.ts';
import { Turnstile } from './turnstile.ts';

/** sshd starts to turn clients away at ten that have not logged in yet. */
const HANDSHAKES = 8;
/** After this long a host that does not answer stops holding up the others. */
const TURN_MS = 3000;
const RETRY_DELAYS_MS = [100, 400, 1200];

interface Way {
  route: Route;
  signal: AbortSignal;
  forward: (() => Promise<Duplex>) | undefined;
  openssh: boolean;
}

/** Makes a run's SSH connections, by ssh2 or the system's ssh, and closes those that are left. */
export class Dialer {
  readonly #keyring: Keyring;
  readonly #knownHosts: KnownHosts;
  readonly #passwords = new TypedPasswords();
  readonly #handshakes = new Turnstile(HANDSHAKES);
  /** A slow login keeps its place here, since its server still counts it. */
  readonly #handshakesByServer = new Map<string, Turnstile>();
  readonly #links = new Set<Link>();
  #masters: Promise<Masters> | undefined;
  #closed = false;

  constructor(private readonly services: HostServices) {
    this.#keyring = new Keyring(services);
    this.#knownHosts = new KnownHosts(services);
  }

  async dial(route: Route, signal: AbortSignal, forward?: () => Promise<Duplex>): Promise<Link> {
    const { transport, name } = route.target;
    const hasChoice = transport === 'auto' && route.hasSsh;
    const need = hasChoice && (await needForOpenssh(route, this.#keyring, this.#knownHosts));
    if (!hasChoice && transport !== 'openssh') this.#checkFitForSsh2(route);
    const way = { route, signal, forward, openssh: transport === 'openssh' || Boolean(need) };
    if (need) this.services.log('debug', `using the system's ssh for ${need}`, name);
    const link = await this.#findPinnedKey(way).catch((error: unknown) => {
      if (!(error instanceof BeyondSsh2 && hasChoice)) throw error;
      this.services.log('debug', `using the system's ssh, since ${error.message}`, name);
      return this.#findPinnedKey({ ...way, openssh: true });
    });
    for (const old of this.#links) if (!old.alive) this.#links.delete(old);
    this.#links.add(link);
    if (this.#closed) await link.close();
    return link;
  }

  async close(): Promise<void> {
    this.#closed = true;
    // A jump host goes after those behind it.
    for (const link of [...this.#links].reverse()) await link.close();
    await (await this.#masters?.catch(() => undefined))?.close();
  }

  /** Where only ssh2 can be had, it must not go where ssh would be stopped. */
  #checkFitForSsh2(route: Route): void {
    const keywords = beyondSsh2(route);
    if (keywords.length === 0) return;
    const cause = `ssh2 cannot honour ${keywords.join(', ')} in ssh_config`;
    if (keywords.some(isRestriction)) throw new Unreachable(route, cause, howToGetOpenssh(route));
    this.services.log('warn', `${cause}: ${howToGetOpenssh(route)}`, route.target.name);
  }

  /** A server has keys of several types, and a fingerprint does not say which type it is of. */
  async #findPinnedKey(way: Way, mismatches: PinMismatch[] = []): Promise<Link> {
    try {
      return await this.#persist(way, mismatches);
    } catch (error) {
      if (error instanceof PinMismatch && error.hasOtherTypes) return this.#findPinnedKey(way, [...mismatches, error]);
      const noOtherKey = error instanceof PinMismatch || (error instanceof HostError && error.reason === 'unreachable');
      throw noOtherKey ? (mismatches[0] ?? error) : error;
    }
  }

  async #persist(way: Way, mismatches: PinMismatch[]): Promise<Link> {
    for (const delayMs of RETRY_DELAYS_MS) {
      try {
        return await this.#attempt(way, mismatches);
      } catch (error) {
        if (!(error instanceof TurnedAway)) throw error;
        await unlessAborted(sleep(delayMs * (0.5 + Math.random())), way.signal);
      }
    }
    return this.#attempt(way, mismatches);
  }

  async #attempt({ route, signal, forward, openssh }: Way, mismatches: PinMismatch[]): Promise<Link> {
    const { services } = this;
    const connect = await this.#client(openssh);
    const endTurn = await this.#takeTurn(route);
    const deadline = new Deadline(route.timeoutMs, signal);
    const login = new Login(route, services, deadline, this.#keyring, this.#passwords);
    let tunnel: Duplex | undefined;
    try {
      signal.throwIfAborted();
      const keyCheck = new KeyCheck(route, services, deadline, this.#knownHosts, mismatches);
      services.log('debug', `connecting to ${route.label} as ${route.username}`, route.target.name);
      tunnel = forward && (await unlessAborted(forward(), deadline.signal));
      const link = await connect({ route, services, deadline, keyCheck, login, tunnel });
      login.succeeded();
      return link;
    } catch (error) {
      tunnel?.destroy();
      if (!(error instanceof TimedOut)) throw error;
      throw new Unreachable(route, error.message, 'check the address and any firewall, or raise connect_timeout');
    } finally {
      login.end();
      deadline.clear();
      endTurn();
    }
  }

  async #takeTurn({ hostname, port, jump }: Route): Promise<() => void> {
    const server = `${hostname} ${port} ${jump?.label}`;
    const leaveServer = await getOrMake(this.#handshakesByServer, server, () => new Turnstile(HANDSHAKES)).enter();
    const leave = await this.#handshakes.enter();
    const timer = setTimeout(leave, TURN_MS);
    return () => {
      clearTimeout(timer);
      leave();
      leaveServer();
    };
  }

  async #client(openssh: boolean): Promise<(attempt: Attempt) => Promise<Link>> {
    if (!openssh) return (await import('./ssh2/index.ts')).connectSsh2;
    this.#masters ??= import('./openssh/index.ts').then(({ Masters }) => new Masters(this.services));
    const masters = await this.#masters;
    return (attempt) => masters.connect(attempt);
  }
}
