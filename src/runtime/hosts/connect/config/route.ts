import { resolve } from 'node:path';
import { HostError } from '../../../../values/errors.ts';
import { account } from '../../account.ts';
import { type Address, parseAddress } from '../../address.ts';
import type { HostServices, HostTarget } from '../../transport.ts';
import { CONNECT_TIMEOUT_MS } from '../deadline.ts';
import { isOff, type SshSettings, settingOf } from './settings.ts';
import { type Answer, SshConfig } from './ssh-config.ts';
import { expandTokens, inHome, type TokenValues } from './tokens.ts';

/** A host with all that ssh_config and the defaults add to it. */
export interface Route {
  target: HostTarget;
  /** For messages. */
  label: string;
  /** The name that ssh_config knows it by. */
  alias: string;
  hostname: string;
  port: number;
  username: string;
  /** What the scenario says, and so what the system's ssh is told. */
  given: Address;
  jump?: Route;
  isJump?: boolean;
  timeoutMs: number;
  keepalive: { seconds: number; count: number };
  identityFiles: string[];
  /** An `IdentityFile` whose path only ssh can work out. */
  hasUnknownKeyPath: boolean;
  agent: string | undefined;
  forwardedAgent: string | undefined;
  /** New keys go to the first of the user's. */
  knownHosts: { user: string[]; system: string[] };
  /** The lines that make the system's ssh read this host's ssh_config. */
  includes: string[];
  isHomeMoved: boolean;
  hasSsh: boolean;
  /** Absent for `none` and `no`. */
  setting(keyword: string): string | undefined;
  settings: SshSettings;
}

const MAX_HOPS = 16;
const USUAL_KEYS = ['rsa', 'ecdsa', 'ed25519'].map((type) => `~/.ssh/id_${type}`);
/** An address reaches ssh's command line, and through `%h` a ProxyCommand's shell. */
const ADDRESS = /^[\p{L}\w:][\p{L}\w.:%+/=,-]*$/u;
/** What ssh refuses, since a name reaches that shell through `%r`. A space and a backslash are for directory accounts. */
const BAD_USERNAME = /^-|\s-|\\$|[\p{Cc}'`";&<>|(){}]/u;

export class Router {
  readonly #config: SshConfig;

  constructor(private readonly services: HostServices) {
    this.#config = new SshConfig(services);
  }

  async route(target: HostTarget, behind: HostTarget[] = []): Promise<Route> {
    if (behind.length > MAX_HOPS) {
      const chain = behind.slice(0, 4).map(({ name }) => name);
      throw new HostError('unreachable', `the jump hosts go round in a circle: ${chain.join(' -> ')} -> …`);
    }
    const given = await this.#given(target);
    const route = this.#complete(target, given, await this.#config.settings(target, given));
    const jump = target.jump ?? this.#proxyJump(route);
    if (!jump || jump.transport === 'local') return route;
    if (Array.isArray(jump.transport)) {
      throw new HostError('unreachable', `${jump.name} cannot be the jump host of ${target.name}: it is no SSH host`);
    }
    route.jump = { ...(await this.route(jump, [...behind, target])), isJump: true };
    return route;
  }

  close(): Promise<void> {
    return this.#config.close();
  }

  async #given(target: HostTarget): Promise<Address> {
    const written = parseAddress(target.address);
    const { address, username = target.username, port = target.port } = written;
    const refuse = (what: string, text: string, rule: string): never => {
      throw new HostError('unreachable', `the ${what} of ${target.name}, ${JSON.stringify(text)}, ${rule}`);
    };
    if (!ADDRESS.test(address)) refuse('address', target.address, 'is no host name or IP address');
    if (port !== undefined && (port < 1 || port > 65_535)) refuse('port', `${port}`, 'is not from 1 to 65535');
    if (username && BAD_USERNAME.test(username)) refuse('username', username, 'holds a character that ssh cannot take');
    const withoutUser = { address, port, username: undefined };
    const mayYield = username && target.borrows?.username && !written.username;
    return mayYield && (await this.#config.namesUser(target, withoutUser)) ? withoutUser : { address, port, username };
  }

  #complete(target: HostTarget, given: Address, { settings, hasSsh }: Answer): Route {
    const alias = given.address;
    const { env, cwd, knownHosts } = this.services;
    const { home, isHomeMoved } = this.#config;
    const first = (keyword: string): string | undefined => settings.get(keyword)?.[0];
    const setting = (keyword: string): string | undefined => settingOf(settings, keyword);
    const hostname = (hasSsh ? first('hostname') : first('hostname')?.replaceAll('%h', alias)) ?? alias;
    const port = given.port ?? Number(first('port') ?? 22);
    const username = given.username ?? first('user') ?? account().username;
    const values = { home, alias, hostname, port, username, keyAlias: setting('hostkeyalias'), env };
    const path = (text: string): string => resolve(cwd, inHome(expandTokens(text, values) ?? text, home));
    const paths = (keyword: string, fallback: string): string[] =>
      (first(keyword) ?? fallback).split(/ (?=[/~%.])/).flatMap((file) => (file === 'none' ? [] : path(file)));
    const socket = (text: string): string | undefined => {
      const variable = /^(?:\$|(?=SSH_AUTH_SOCK$))(\w+)$/.exec(text)?.[1];
      return variable ? env[variable] || undefined : isOff(text) ? undefined : path(text);
    };
    const agent = socket(first('identityagent') ?? 'SSH_AUTH_SOCK');
    const forwarding = first('forwardagent') ?? 'no';
    const keys = (settings.get('identityfile') ?? USUAL_KEYS).filter((file) => file !== 'none');
    const place = `${hostname.includes(':') ? `[${hostname}]` : hostname}:${port}`;
    return {
      ...{ target, alias, hostname, port, username, given, setting, settings, agent, hasSsh, isHomeMoved },
      label: [hostname, place].includes(target.name) ? place : `${target.name} (${place})`,
      timeoutMs: target.connectTimeoutMs ?? (Number(setting('connecttimeout')) * 1000 || CONNECT_TIMEOUT_MS),
      keepalive: {
        seconds: Number(setting('serveraliveinterval')) || 15,
        count: Number(setting('serveralivecountmax')) || 3,
      },
      identityFiles: keys.map(path),
      hasUnknownKeyPath: keys.some((file) => /^~[^/]/.test(file) || expandTokens(file, values) === undefined),
      forwardedAgent: /^(?:yes|true)$/i.test(forwarding) ? agent : socket(forwarding),
      includes: this.#config.includes(target),
      knownHosts: knownHosts
        ? { user: [resolve(cwd, knownHosts)], system: [] }
        : {
            user: paths('userknownhostsfile', '~/.ssh/known_hosts ~/.ssh/known_hosts2'),
            system: paths('globalknownhostsfile', '/etc/ssh/ssh_known_hosts /etc/ssh/ssh_known_hosts2'),
          },
    };
  }

  /** The last hop of `ProxyJump a,b`, which is reached through those before it. */
  #proxyJump(route: Route): HostTarget | undefined {
    const hops = route.setting('proxyjump');
    if (!hops) return undefined;
    const { transport, connectTimeoutMs, sshConfig, privateKey, passphrase } = route.target;
    const { home } = this.#config;
    const values: TokenValues = { ...route, home, keyAlias: route.setting('hostkeyalias'), env: this.services.env };
    // A hop has no credentials in the scenario, so it may try the key file of the host behind it.
    const key = privateKey?.startsWith('/') ? { privateKey, passphrase } : {};
    const shared = { transport, connectTimeoutMs, sshConfig, ...key, sudo: false, tty: false };
    let jump: HostTarget | undefined;
    for (const hop of (expandTokens(hops, values) ?? hops).split(',')) {
      const name = hop.replace(/\[([\d.]+)\]/, '$1');
      jump = { ...shared, name, address: hop, jump, borrows: { key: true, username: false } };
    }
    return jump;
  }
}
