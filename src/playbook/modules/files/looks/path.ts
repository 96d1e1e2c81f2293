import { posix } from 'node:path';
import { textOf } from '../../../../values/bytes.ts';
import { RunError } from '../../../../values/errors.ts';
import type { Table } from '../../../../values/value.ts';
import type { ModuleHost, ModuleOptions } from '../../definition.ts';
import contentScript from './content.sh';
import expandScript from './expand.sh';
import pathScript from './path.sh';
import { fieldsIn, runLook } from './script.ts';
import { type PathStatus, shownMode, statusIn } from './status.ts';

export interface FoundPath {
  /** Absolute. */
  path: string;
  /** Of a link itself. Absent if nothing is there. */
  own?: PathStatus;
  /** Of what a link leads to, and otherwise the same. */
  followed?: PathStatus;
  /** As a link holds it. */
  target?: string;
  /** Where a link finally leads, and otherwise `path`. */
  resolved: string;
  /** Those of r, w and x that this user has. */
  access: string;
  /** The folders above it that do not exist, outermost first. */
  missingParents: string[];
  digest?: string;
  /** The one that the umask gives a new file. */
  usualMode: number;
  /** This user's own, if a new file here would get its folder's instead. */
  ownGroup?: string;
  hasSelinux: boolean;
}

/** With an `algorithm`, such as `sha1`, it also gives a file's digest. */
export async function lookAt(host: ModuleHost, subject: string, algorithm = ''): Promise<FoundPath> {
  if (subject === '') throw new RunError('the path is empty');
  const values = { subject: subject.replace(/(?<=.)\/+$/, ''), algorithm };
  const fields = fieldsIn(await runLook(host, `look at ${subject}`, pathScript, values));
  const [path = '', own, behind, target, resolved, access = '', missing = '', digest, umask = '', group, security] =
    fields;
  const followed = target ? behind : own;
  const parts = path.split('/');
  return {
    path,
    own: own ? statusIn(own) : undefined,
    followed: followed ? statusIn(followed) : undefined,
    target: target || undefined,
    resolved: resolved || path,
    access,
    missingParents: [...missing].map((_, index) => parts.slice(0, index - missing.length).join('/')),
    digest: digest || undefined,
    usualMode: 0o666 & ~Number.parseInt(umask, 8),
    ownGroup: group || undefined,
    hasSelinux: Boolean(security),
  };
}

const VARIABLE = /\$(?:(\w+)|\{(\w+)\})/g;
const HOME = /^~([A-Za-z_][\w.-]*)?(?=\/|$)/;

/** With `~`, `~user` and `$NAME` as the task's user has them on the host. What is not set stays as it is. */
export async function expandPath(host: ModuleHost, written: string): Promise<string> {
  const names = [...written.matchAll(VARIABLE)].map(([, bare, braced]) => bare ?? braced);
  const home = HOME.exec(written);
  if (!home && names.length === 0) return written;
  const inputs = { account: home?.[1] ?? '', names: names.join(' ') };
  const [folder = '', ...values] = fieldsIn(await runLook(host, `look at ${written}`, expandScript, inputs));
  return written
    .replace(VARIABLE, (variable) => (values.shift() || `=${variable}`).slice(1))
    .replace(HOME, () => folder);
}

/** An option that names a path on the host, which is required or known to be given. */
export const hostPath = (options: ModuleOptions, name: string, host: ModuleHost): Promise<string> =>
  expandPath(host, options.text(name) ?? '');

export const inFolder = (folder: string, name: string): string =>
  `${folder.replace(/\/$/, '')}/${posix.basename(name)}`;

const LARGEST_CONTENT = 64 << 20;

export const contentOf = (host: ModuleHost, subject: string): Promise<Buffer> =>
  runLook(host, `read ${subject}`, contentScript, { subject, most: `${LARGEST_CONTENT}` });

export const textAt = async (host: ModuleHost, path: string): Promise<string> => textOf(await contentOf(host, path));

export function stateOf({ kind, links }: PathStatus): string {
  if (kind === 'link' || kind === 'directory') return kind;
  return links > 1 ? 'hard' : 'file';
}

/** What a result tells of the path that it names, once the task is done. */
export const pathFields = async (host: ModuleHost, path: string): Promise<Table> =>
  foundFields(await lookAt(host, path));

/** The same for a path that has not changed since it was looked at. */
export function foundFields({ own, followed }: FoundPath): Table {
  if (!own || !followed) return {};
  const { uid, gid, user = `${uid}`, group = `${gid}`, mode, size } = own;
  return { uid, gid, owner: user, group, mode: shownMode(mode), state: stateOf(own), size };
}

/** For a file in a folder that a user may control. Root must not write, for that user, to a file of somebody else's. */
export function expectNoForeignLink({ path, target, own, followed }: FoundPath): void {
  if (target === undefined || own?.uid === 0 || own?.uid === followed?.uid) return;
  throw new RunError(
    `${path} is a link to a file that the link's owner does not own, and is not followed`,
    'remove the link, or name the file itself',
  );
}
