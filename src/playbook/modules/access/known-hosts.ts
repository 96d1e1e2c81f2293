import { createHmac, randomBytes } from 'node:crypto';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { expectParent, WRITING_OPERATIONS, writeFile } from '../files/changes/writing.ts';
import { oldText } from '../files/edits/editing.ts';
import { expectNoForeignLink, hostPath, lookAt, pathFields } from '../files/looks/path.ts';
import { missingOption } from '../options.ts';
import { linesOf, textOfLines } from '../system/look.ts';

const HASHED = '|1|';

export const knownHosts: PlayModule = {
  options: {
    name: { type: 'text', aliases: ['host'], isRequired: true },
    key: { type: 'text' },
    path: { type: 'path', default: '~/.ssh/known_hosts' },
    hash_host: { type: 'boolean', default: false },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
  },
  operations: WRITING_OPERATIONS,
  differs:
    "It needs no ssh-keygen, and leaves a broken line alone. A last line that has no newline gets one. `hash_host` takes a `key` of one line. A user's link to another's file fails the task.",
  async run(options, host) {
    const name = options.text('name')?.toLowerCase() ?? '';
    const key = keyIn(options, name);
    const path = await hostPath(options, 'path', host);
    const found = await lookAt(host, path);
    const old = linesOf((await oldText(host, found)) ?? '');
    const lines = key ? withKey(old, name, key, options.text('state') === 'present') : withoutHost(old, name);
    if (lines) {
      expectParent(found);
      expectNoForeignLink(found);
      if (!key && found.followed) await keepOldCopy(host, path);
      await writeFile(host, found, { text: textOfLines(lines) }, {});
    }
    const given = Object.fromEntries(['name', 'key', 'state'].map((each) => [each, options.text(each) ?? null]));
    return {
      changed: lines !== undefined,
      ...given,
      path,
      hash_host: options.flag('hash_host'),
      ...(await pathFields(host, path)),
    };
  },
};

/** As `ssh-keygen -R` does. */
async function keepOldCopy(host: ModuleHost, source: string): Promise<void> {
  const destination = `${source}.old`;
  expectNoForeignLink(await lookAt(host, destination));
  await host.operate('remote_copy', { source, destination, preserve: true });
}

/** The text to add, which may have several lines. */
function keyIn(options: ModuleOptions, name: string): string | undefined {
  const key = options.text('key')?.replace(/\n$/, '');
  if (!key && options.text('state') === 'present') throw missingOption('known_hosts', 'key');
  if (!key) return undefined;
  if (/\S,/.test(name)) throw new RunError('`name` is one host, and not a list');
  if (!key.split('\n').some((line) => isFor(name, line)))
    throw new RunError(
      `\`key\` is not for the host ${name}`,
      'give a line of a known_hosts file, which starts with the host',
    );
  if (!options.flag('hash_host')) return key;
  if (key.trim().includes('\n')) throw new RunError("with `hash_host`, scc's `known_hosts` takes a `key` of one line");
  const { marker, rest } = partsOf(key);
  return [...(marker ? [marker] : []), hashed(name, randomBytes(20)), ...rest].join(' ');
}

/** Undefined if nothing changes. As with Ansible, only the first line of `key` and the host's first key of its type are compared. */
function withKey(old: string[], name: string, key: string, isWanted: boolean): string[] | undefined {
  const wanted = partsOf(key);
  const at = old.findIndex((line) => isFor(name, line) && partsOf(line).rest[0] === wanted.rest[0]);
  const others = old.filter((_, index) => index !== at);
  if (!isWanted) return at < 0 ? undefined : others;
  const { marker, hosts, rest } = partsOf(old[at] ?? '');
  const isSameHost = hosts === wanted.hosts || (hosts.startsWith(HASHED) && wanted.hosts.startsWith(HASHED));
  return isSameHost && marker === wanted.marker && rest[1] === wanted.rest[1] ? undefined : [...others, key];
}

/** A line with `@revoked` or `@cert-authority` stays, and yet counts as a change. */
const withoutHost = (old: string[], name: string): string[] | undefined =>
  old.some((line) => isFor(name, line)) ? old.filter((line) => !isFor(name, line) || partsOf(line).marker) : undefined;

/** `rest` is the key's type, the key, and the words of a comment. */
function partsOf(line: string): { marker?: string; hosts: string; rest: string[] } {
  const words = line.trim().split(/\s+/);
  const marker = words[0]?.startsWith('@') ? words.shift() : undefined;
  const [hosts = '', ...rest] = words;
  return { marker, hosts, rest };
}

const hashed = (name: string, salt: Buffer): string =>
  `${HASHED}${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;

/** By the rules of sshd(8): a hash, or patterns with `*`, `?` and `!`. */
function isFor(name: string, line: string): boolean {
  const { hosts, rest } = partsOf(line);
  if (hosts.startsWith('#') || rest.length < 2) return false;
  if (hosts.startsWith(HASHED)) return hosts === hashed(name, Buffer.from(hosts.split('|')[2] ?? '', 'base64'));
  const fits = (pattern: string): boolean => {
    const source = pattern.replace(/^!/, '').replace(/[^\w*?]/g, '\\$&');
    return new RegExp(`^${source.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i').test(name);
  };
  const fitting = hosts.split(',').filter(fits);
  return fitting.length > 0 && !fitting.some((pattern) => pattern.startsWith('!'));
}
