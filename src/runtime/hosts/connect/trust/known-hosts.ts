import { createHash, createHmac, randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { HostServices } from '../../transport.ts';
import { matchesPatterns, readOptional } from '../config/files.ts';
import type { Route } from '../config/route.ts';
import { readString } from '../login/wire.ts';
import { shared } from '../waiting.ts';

export interface Entry {
  marker: string | undefined;
  hosts: string;
  type: string;
  key: Buffer;
  /** `file:line` */
  place: string;
}

export interface Knowledge {
  keys: Entry[];
  /** Keys of the same host on the usual port, which ssh accepts when it knows none for this one. */
  portless: Entry[];
  revoked: Entry[];
  hasAuthority: boolean;
}

export const fingerprintOf = (key: Buffer): string =>
  `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

export const knownName = ({ setting, hostname, port }: Route): string =>
  (setting('hostkeyalias') ?? (port === 22 ? hostname : `[${hostname}]:${port}`)).toLowerCase();

const hash = (name: string, salt: Buffer): string =>
  `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;

const names = ({ hosts }: Entry, name: string): boolean =>
  hosts.startsWith('|1|')
    ? hosts === hash(name, Buffer.from(hosts.split('|')[2] ?? '', 'base64'))
    : matchesPatterns(name, hosts.split(','));

/** The known_hosts files, each read once, and what the run has added. */
export class KnownHosts {
  /** The operator's answers, so that two connections to one host ask once. */
  readonly answers = new Map<string, Promise<boolean>>();
  readonly #files = new Map<string, Entry[]>();
  readonly #knowledge = new Map<string, Knowledge>();

  constructor(private readonly services: HostServices) {}

  about(route: Route): Knowledge {
    const files = [...route.knownHosts.user, ...route.knownHosts.system];
    const name = knownName(route);
    return shared(this.#knowledge, [name, ...files].join('\n'), () => {
      const entries = files.flatMap((file) => shared(this.#files, file, () => parse(file)));
      const own = entries.filter((entry) => names(entry, name));
      const keys = own.filter(({ marker }) => !marker);
      const mayDropPort = keys.length === 0 && name.startsWith('[');
      const portless = mayDropPort ? entries.filter((entry) => names(entry, route.hostname.toLowerCase())) : [];
      return {
        keys,
        portless: portless.filter(({ marker }) => !marker),
        revoked: entries.filter(({ marker }) => marker === '@revoked'),
        hasAuthority: [...own, ...portless].some(({ marker }) => marker === '@cert-authority'),
      };
    });
  }

  add(route: Route, key: Buffer): void {
    const { keys } = this.about(route);
    if (keys.some((entry) => entry.key.equals(key))) return;
    const name = knownName(route);
    const hosts = route.setting('hashknownhosts') ? hash(name, randomBytes(20)) : name;
    const type = readString(key);
    keys.push({ marker: undefined, hosts, type, key, place: 'this run' });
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
}

function parse(file: string): Entry[] {
  return readOptional(file)
    .split('\n')
    .flatMap((line, index) => {
      const [, marker, hosts = '', type = '', key] = /^\s*(?:(@\S+)\s+)?([^#\s]\S*)\s+(\S+)\s+(\S+)/.exec(line) ?? [];
      return key ? [{ marker, hosts, type, key: Buffer.from(key, 'base64'), place: `${file}:${index + 1}` }] : [];
    });
}
