// The options for a path's mode and owner, which most modules for files share.
import { str } from '../../../../jinja/values/print.ts';
import { type JinjaValue, numberIn } from '../../../../jinja/values/value.ts';
import { RunError } from '../../../../values/errors.ts';
import { isModeInLetters } from '../../../../values/mode-in-letters.ts';
import type { ModuleHost, ModuleOption, ModuleOptions } from '../../definition.ts';
import modeScript from '../looks/mode.sh';
import type { FoundPath } from '../looks/path.ts';
import { runLook } from '../looks/script.ts';
import { octalMode, type PathStatus } from '../looks/status.ts';

const SELINUX_OPTIONS = ['seuser', 'serole', 'setype', 'selevel'];

export const ATTRIBUTE_OPTIONS: Record<string, ModuleOption> = {
  mode: { type: 'raw' },
  owner: { type: 'text' },
  group: { type: 'text' },
  ...Object.fromEntries(SELINUX_OPTIONS.map((name) => [name, { type: 'text' }])),
  // A file that no rename can replace is always overwritten in place.
  unsafe_writes: { type: 'boolean' },
};

export const ATTRIBUTES_LACKING = { attributes: undefined, attr: undefined };

/** As the operation `file` takes them. */
export type PathAttributes = { mode?: string; owner?: string };

/** `found` is any path of the host. `sourceMode` is what `mode: preserve` means, where that is allowed. */
export function attributesIn(options: ModuleOptions, found: FoundPath, sourceMode?: number): PathAttributes {
  const context = SELINUX_OPTIONS.find((name) => options.all.has(name));
  if (context && found.hasSelinux)
    throw new RunError(`scc lacks the option \`${context}\` on a host with SELinux`, 'run `chcon` with `command`');
  const mode = options.all.get('mode');
  const isPreserved = mode === 'preserve' && sourceMode !== undefined;
  return { mode: isPreserved ? octalMode(sourceMode) : modeIn(mode), owner: ownerIn(options) };
}

/** A number is the bits themselves, as YAML reads 0644, and digits in a text are octal. */
export function modeIn(value: JinjaValue | undefined): string | undefined {
  if (value === undefined || value === '') return undefined;
  const text = str(value);
  if (isModeInLetters(text)) return text;
  const digits = /^\s*(?:0o)?([0-7]+)\s*$/i.exec(text)?.[1] ?? '';
  const bits = typeof value === 'string' ? Number.parseInt(digits, 8) : Number(numberIn(value));
  if (Number.isInteger(bits) && bits >= 0 && bits <= 0o7777) return octalMode(bits);
  throw new RunError(`"${text}" is not a file mode`, 'write it in octal, as in "0644", or in letters, as in u=rw,go=r');
}

export function ownerIn(options: ModuleOptions): string | undefined {
  const [user, group] = ['owner', 'group'].map((name) => {
    const account = options.text(name);
    if (account === '' || account?.includes(':')) throw new RunError(`there is no ${name} named "${account}"`);
    return account;
  });
  return group === undefined ? user : `${user ?? ''}:${group}`;
}

/** In octal, for a file that is about to be written. One that exists keeps its own unless `mode` is given. */
export async function modeToWrite(host: ModuleHost, found: FoundPath, mode: string | undefined): Promise<string> {
  const old = octalMode(found.followed?.mode ?? found.usualMode);
  if (mode === undefined || !isModeInLetters(mode)) return mode ?? old;
  return `${await runLook(host, `work out the mode ${mode}`, modeScript, { letters: mode, old })}`;
}

/** A new file has the group of the user who writes it, even in a folder with the setgid bit. */
export const ownerToWrite = ({ followed, ownGroup }: FoundPath, owner: string | undefined): string | undefined =>
  followed || !ownGroup || owner?.includes(':') ? owner : `${owner ?? ''}:${ownGroup}`;

/** False too where only the operation can tell: for a mode in letters, or an owner by number. */
export function hasAttributes(status: PathStatus | undefined, { mode, owner = '' }: PathAttributes): boolean {
  const [user, group] = owner.split(':');
  return (
    (!mode || mode === (status && octalMode(status.mode))) &&
    (!user || user === status?.user) &&
    (!group || group === status?.group)
  );
}

/**
 * For a path that exists. A link is followed. True if anything changed. Leave out `followed` if the path may have
 * changed since it was looked at.
 */
export async function settleAttributes(
  host: ModuleHost,
  { path, followed }: Pick<FoundPath, 'path' | 'followed'>,
  attributes: PathAttributes,
): Promise<boolean> {
  if (hasAttributes(followed, attributes)) return false;
  return (await host.operate('file', { path, ...attributes })).changed;
}

/** The same without following a link, which has an owner and no mode. */
export async function settleOwnAttributes(
  host: ModuleHost,
  found: FoundPath,
  attributes: PathAttributes,
): Promise<boolean> {
  const { path, target } = found;
  if (target === undefined) return settleAttributes(host, found, attributes);
  const { owner } = attributes;
  return owner !== undefined && (await host.operate('file', { path, state: 'link', target, owner })).changed;
}

/** Each gets the attributes, which the parents that an operation makes by itself do not. */
export async function makeFolders(host: ModuleHost, paths: string[], attributes: PathAttributes): Promise<void> {
  for (const path of paths) await host.operate('file', { path, state: 'directory', ...attributes });
}
