// The files on this machine that a run reads, and whether they have changed.

import { realpath } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { listSource, type SourceFolders } from '../../../compiler/payload/list-source.ts';
import { sha256 } from '../../../files/content.ts';
import { expandHome } from '../../../files/home.ts';
import { isFolder } from '../../../files/is-folder.ts';
import type { SourceEntry, SourcePath } from '../../../files/source.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import { RunError } from '../../../values/errors.ts';
import type { OpenedScenario } from '../scenario/scenario.ts';

export interface WatchedSource extends Omit<SourcePath, 'embed'> {
  exclude: string[];
  /** An upload sends the links in a folder as they are, but a playbook reads what they lead to. */
  followsLinks?: true;
}

/** By a name that the operator knows. */
export type Digests = Map<string, string>;

export const changedNames = (before: Digests, now: Digests): string[] =>
  [...new Set([...before.keys(), ...now.keys()])].filter((name) => before.get(name) !== now.get(name));

/** Those that are known without a run. A scenario's inventory is not among them, since its program holds the hosts. */
export function namedSources({ playbookFiles }: OpenedScenario, options: RunOptions): WatchedSource[] {
  const { cwd, envFiles = [], inventories = [], flags = {} } = options;
  const paths = [...envFiles];
  if (playbookFiles) {
    const { wanted, folders } = playbookFiles;
    paths.push(...[...wanted.paths.keys()].map((path) => folders.onDisk(path)), ...wanted.outside);
    for (const path of inventories.map((text) => resolve(cwd, expandHome(text)))) {
      // A folder has its variables within it, and a file beside it.
      const beside = isFolder(path) ? [] : ['group_vars', 'host_vars'];
      paths.push(path, ...beside.map((name) => join(dirname(path), name)));
    }
    for (const text of flags['extra-vars'] ?? []) if (text.startsWith('@')) paths.push(expandHome(text.slice(1)));
  }
  return paths.map((path) => ({ path: resolve(cwd, path), exclude: ['.git'], followsLinks: true }));
}

/** One for each file and folder that the source names. A source that is missing has none. */
export async function digestsOfSource(
  source: WatchedSource,
  { folder, cwd }: SourceFolders,
  followed = new Set<string>(),
): Promise<Digests> {
  const digests: Digests = new Map();
  const found = await listSource(source, source.exclude, { folder, cwd });
  if (found instanceof RunError) return digests;
  const shown = source.path.startsWith(`${cwd}/`) ? relative(cwd, source.path) : source.path;
  for (const { name, entries } of found.sources) {
    const top = found.isGlob ? join(found.start ?? '', name) : shown;
    for (const entry of entries) {
      digests.set(join(top, entry.path), await digestOfEntry(entry));
      const path = join(source.path, entry.path);
      if (!source.followsLinks || entry.type !== 'link' || !(await leadsSomewhereNew(path, followed))) continue;
      for (const [behind, digest] of await digestsOfSource({ ...source, path }, { folder, cwd }, followed))
        digests.set(behind, digest);
    }
  }
  return digests;
}

/** Not to nothing, to a folder around the link, or to a place in `followed`, which it adds to. */
async function leadsSomewhereNew(link: string, followed: Set<string>): Promise<boolean> {
  const [target, around] = await Promise.all([link, dirname(link)].map((path) => realpath(path).catch(() => '')));
  if (!target || followed.has(target) || `${around}/`.startsWith(join(target, '/'))) return false;
  followed.add(target);
  return true;
}

async function digestOfEntry(entry: SourceEntry): Promise<string> {
  const { type, mode, target } = entry;
  const content = type === 'file' ? await sha256(entry.read()).catch(() => 'unreadable') : target;
  return `${type} ${mode} ${content}`;
}
