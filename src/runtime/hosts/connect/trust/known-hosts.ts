import { createHash, createHmac, randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { HostServices } from '../../transport.ts';
import { matchesPatterns } from '../config/patterns.ts';
import type { Route } from '../config/route.ts';
import { keyType } from '../login/encoding.ts';
import { readOptional } from '../read-optional.ts';

export interface KnownKey {
  marker: string | undefined;
  hosts: string;
  type: string;
  key: Buffer;
  /** `file:line` */
  place: string;
}

export interface Knowledge {
  keys: KnownKey[];
  /** Keys of the same host on the usual port, which ssh accepts when it knows none for this one. */
  portless: KnownKey[];
  revoked: KnownKey[];
}

export const fingerprintOf = (key: Buffer): string =>
  `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

export const knownName = ({ setting, hostname, port }: Route): string =>
  (setting('hostkeyalias') ?? (port === 22 ? hostname : `[${hostname}]:${port}`)).toLowerCase();

const hash = (name: string, salt: Buffer): string =>
  `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;

const names = ({ hosts }: KnownKey, name: string): boolean =>
  hosts.startsWith('|1|')
    ? hosts === hash(name, Buffer.from(hosts.split('|')[2] ?? '', 'base64'))
    : matchesPatterns(name, hosts.split(','));

/** The known_hosts files, read again when a step has changed them, and what the run has added. */
export class KnownHosts {
  /** The operator's answers, so that two connections to one host ask once. */
  readonly answers = new Map<string, Promise<boolean>>();
  readonly #files = new Map<string, { text: string; entries: KnownKey[] }>();
  readonly #added: KnownKey[] = [];

  constructor(private readonly services: HostServices) {}

  about(route: Route): Knowledge {
    const name = knownName(route);
    const entries = this.#entries(route);
    const own = entries.filter((entry) => names(entry, name));
    const keys = own.filter(({ marker }) => !marker);
    const mayDropPort = keys.length === 0 && name.startsWith('[');
    const portless = mayDropPort ? entries.filter((entry) => names(entry, route.hostname.toLowerCase())) : [];
    return {
      keys,
      portless: portless.filter(({ marker }) => !marker),
      revoked: entries.filter(({ marker }) => marker === '@revoked'),
    };
  }

  hasAuthority(route: Route): boolean {
    const isOwn = (entry: KnownKey): boolean => names(entry, knownName(route)) || names(entry, route.hostname);
    return this.#entries(route).some((entry) => entry.marker === '@cert-authority' && isOwn(entry));
  }

  add(route: Route, key: Buffer): void {
    const { keys } = this.about(route);
    if (keys.some((entry) => entry.key.equals(key))) return;
    const name = knownName(route);
    const hosts = route.setting('hashknownhosts') ? hash(name, randomBytes(20)) : name;
    const type = keyType(key);
    this.#added.push({ marker: undefined, hosts, type, key, place: 'this run' });
    const [file] = route.knownHosts.user;
    if (!file) return;
    try {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      const separator = /[^\n]/.test(readOptional(file).slice(-1)) ? '\n' : '';
      appendFileSync(file, `${separator}${hosts} ${type} ${key.toString('base64')}\n`);
    } catch (error) {
      this.services.log('warn', `cannot save the host key: ${(error as Error).message}`, route.target.name);
    }
  }

  #entries({ knownHosts }: Route): KnownKey[] {
    return [...[...knownHosts.user, ...knownHosts.system].flatMap((file) => this.#read(file)), ...this.#added];
  }

  #read(file: string): KnownKey[] {
    const text = readOptional(file);
    const earlier = this.#files.get(file);
    const entries = earlier?.text === text ? earlier.entries : parse(file, text);
    this.#files.set(file, { text, entries });
    return entries;
  }
}

function parse(file: string, text: string): KnownKey[] {
  return text.split('\n').flatMap((line, index) => {
    const [, marker, hosts = '', type = '', key] = /^\s*(?:(@\S+)\s+)?([^#\s]\S*)\s+(\S+)\s+(\S+)/.exec(line) ?? [];
    return key ? [{ marker, hosts, type, key: Buffer.from(key, 'base64'), place: `${file}:${index + 1}` }] : [];
  });
}
