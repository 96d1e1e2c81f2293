import { resolve } from 'node:path';
import { HostError } from '../../../../values/errors.ts';
import { account } from '../../account.ts';
import { type Address, parseAddress } from '../../address.ts';
import type { HostServices, HostTarget } from '../../transport.ts';
import { CONNECT_TIMEOUT_MS } from '../deadline.ts';
import type { SshSettings } from './directives.ts';
import { SshConfig } from './ssh-config.ts';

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
  jump?: Route;
  isJump?: boolean;
  timeoutMs: number;
  keepalive: { seconds: number; count: number };
  identityFiles: string[];
  agent: string | undefined;
  /** New keys go to the first of the user's. */
  knownHosts: { user: string[]; system: string[] };
  configArgs: string[];
  /** Absent for `none` and `no`. */
  setting(keyword: string): string | undefined;
  settings: SshSettings;
}

const MAX_HOPS = 16;
const DEFAULT_KEYS = ['ed25519', 'ecdsa', 'rsa', 'ed25519_sk', 'ecdsa_sk'].map((type) => `~/.ssh/id_${type}`);
/** An address reaches ssh's command line, and through `%h` a ProxyCommand's shell. */
const ADDRESS = /^[\p{L}\w:][\p{L}\w.:%+/=,-]*$/u;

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
    const { address: alias, username = target.username, port = target.port } = parseAddress(target.address);
    if (!ADDRESS.test(alias)) {
      const message = `the address of ${target.name}, ${JSON.stringify(target.address)}, is no host name or IP address`;
      throw new HostError('unreachable', message);
    }
    const given = { address: alias, username, port };
    const route = this.#complete(target, given, await this.#config.settings(given));
    const jump = target.jump ?? proxyJump(route);
    if (!jump || jump.transport === 'local') return route;
    if (Array.isArray(jump.transport)) {
      throw new HostError('unreachable', `${jump.name} cannot be the jump host of ${target.name}: it is no SSH host`);
    }
    route.jump = { ...(await this.route(jump, [...behind, target])), isJump: true };
    // A hop of ssh_config has no credentials in the scenario, so it may try the key of the host behind it.
    if (!target.jump && target.privateKey?.startsWith('/')) {
      for (let hop: Route | undefined = route.jump; hop; hop = hop.jump) hop.identityFiles.push(target.privateKey);
    }
    return route;
  }

  #complete(target: HostTarget, given: Address, settings: SshSettings): Route {
    const alias = given.address;
    const { env, cwd, knownHosts } = this.services;
    const { home, fileArgs } = this.#config;
    const first = (keyword: string): string | undefined => settings.get(keyword)?.[0];
    const setting = (keyword: string): string | undefined =>
      /^(?:none|no|false)$/i.test(first(keyword) ?? '') ? undefined : first(keyword);
    const hostname = setting('hostname')?.replaceAll('%h', alias) ?? alias;
    const port = given.port ?? Number(setting('port') ?? 22);
    const local = account();
    const username = given.username ?? setting('user') ?? local.username;
    const tokens: Record<string, string> = {
      d: home,
      h: hostname,
      n: alias,
      p: `${port}`,
      r: username,
      u: local.username,
      '%': '%',
    };
    const path = (text: string): string => resolve(cwd, expandPath(text, tokens, env));
    const paths = (keyword: string, fallback: string): string[] =>
      (first(keyword) ?? fallback).split(/ (?=[/~%])/).flatMap((file) => (file === 'none' ? [] : path(file)));
    const agent = first('identityagent') ?? 'SSH_AUTH_SOCK';
    const agentVariable = /^(?:\$|(?=SSH_AUTH_SOCK$))(\w+)$/.exec(agent)?.[1];
    const place = `${hostname.includes(':') ? `[${hostname}]` : hostname}:${port}`;
    return {
      ...{ target, alias, hostname, port, username, setting, settings, configArgs: fileArgs },
      label: [hostname, place].includes(target.name) ? place : `${target.name} (${place})`,
      timeoutMs: target.connectTimeoutMs ?? (Number(setting('connecttimeout')) * 1000 || CONNECT_TIMEOUT_MS),
      keepalive: {
        seconds: Number(setting('serveraliveinterval')) || 15,
        count: Number(setting('serveralivecountmax')) || 3,
      },
      identityFiles: (settings.get('identityfile') ?? DEFAULT_KEYS).map(path),
      agent: agentVariable ? env[agentVariable] || undefined : setting('identityagent') && path(agent),
      knownHosts: knownHosts
        ? { user: [resolve(cwd, knownHosts)], system: [] }
        : {
            user: paths('userknownhostsfile', '~/.ssh/known_hosts ~/.ssh/known_hosts2'),
            system: paths('globalknownhostsfile', '/etc/ssh/ssh_known_hosts /etc/ssh/ssh_known_hosts2'),
          },
    };
  }
}

/** Fills in `~`, `%` tokens and `${NAME}`. `ssh -G` has put the password database's home for `~`, and that is undone. */
function expandPath(text: string, tokens: Record<string, string>, env: HostServices['env']): string {
  const ownFolder = `${account().homedir}/.ssh/`;
  return (text.startsWith(ownFolder) ? `~/.ssh/${text.slice(ownFolder.length)}` : text)
    .replace(/^~(?=\/)/, '%d')
    .replace(/%(.)/g, (whole, token: string) => tokens[token] ?? whole)
    .replace(/\$\{(\w+)\}/g, (_, name: string) => env[name] ?? '');
}

/** The last hop of `ProxyJump a,b`, which is reached through those before it. */
function proxyJump({ setting, target }: Route): HostTarget | undefined {
  let jump: HostTarget | undefined;
  for (const hop of setting('proxyjump')?.split(',') ?? []) {
    const { transport, connectTimeoutMs } = target;
    jump = { name: hop, ...parseAddress(hop), jump, transport, connectTimeoutMs, sudo: false, tty: false };
  }
  return jump;
}
