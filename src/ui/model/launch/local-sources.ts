// The files on this machine that a run reads, and whether they have changed.

import { dirname, join, relative, resolve } from 'node:path';
import { listSource, type SourceFolders } from '../../../compiler/payload/list-source.ts';
import { sha256 } from '../../../files/content.ts';
import { expandHome } from '../../../files/home.ts';
import type { SourceEntry, SourcePath } from '../../../files/source.ts';
import type { RunOptions } from '../../../runtime/options.ts';
import { RunError } from '../../../values/errors.ts';
import type { OpenedScenario } from '../scenario/scenario.ts';

export type WatchedSource = Omit<SourcePath, 'embed'> & { exclude: string[] };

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
    for (const path of inventories)
      paths.push(path, join(dirname(path), 'group_vars'), join(dirname(path), 'host_vars'));
    for (const text of flags['extra-vars'] ?? []) if (text.startsWith('@')) paths.push(expandHome(text.slice(1)));
  }
  return paths.map((path) => ({ path: resolve(cwd, path), exclude: ['.git'] }));
}

/** One for each file and folder that the source names. A source that is missing has none. */
export async function digestsOfSource(source: WatchedSource, { folder, cwd }: SourceFolders): Promise<Digests> {
  const digests: Digests = new Map();
  const found = await listSource(source, source.exclude, { folder, cwd });
  if (found instanceof RunError) return digests;
  const shown = source.path.startsWith(`${cwd}/`) ? relative(cwd, source.path) : source.path;
  for (const { name, entries } of found.sources) {
    const top = found.isGlob ? join(found.start ?? '', name) : shown;
    for (const entry of entries) digests.set(join(top, entry.path), await digestOfEntry(entry));
  }
  return digests;
}

async function digestOfEntry(entry: SourceEntry): Promise<string> {
  const { type, mode, target } = entry;
  const content = type === 'file' ? await sha256(entry.read()).catch(() => 'unreadable') : target;
  return `${type} ${mode} ${content}`;
}
