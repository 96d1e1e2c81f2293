import { closeSync, lstatSync, openSync, readdirSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { posix } from 'node:path';
import { RunError } from '../errors.ts';
import { look } from './look.ts';
import type { Payload, PayloadEntry } from './payload.ts';
import { readRange } from './read-range.ts';
import type { SourceEntry } from './source.ts';

export type TreeEntry = Omit<SourceEntry, 'path'>;

/** The disk or a payload, so that one walk serves both. */
export interface Tree {
  entry(path: string, followLink: boolean): TreeEntry | undefined;
  /** Sorted; none for what is not a folder. */
  names(folder: string): string[];
}

export const disk: Tree = {
  entry(path, followLink) {
    const stats = (followLink && look(path, () => statSync(path))) || look(path, () => lstatSync(path));
    if (!stats) return undefined;
    const read = (): AsyncIterable<Buffer> => readFile(path, stats);
    const common = { mode: stats.mode & 0o7777, size: 0, identity: `${stats.dev}:${stats.ino}`, read };
    if (stats.isSymbolicLink()) return { ...common, type: 'link', mode: 0o777, target: readlinkSync(path) };
    if (stats.isDirectory()) return { ...common, type: 'folder' };
    return stats.isFile() ? { ...common, type: 'file', size: stats.size } : undefined;
  },
  names: (folder) => look(folder, () => readdirSync(folder))?.sort() ?? [],
};

async function* readFile(path: string, { size }: Stats): AsyncIterable<Buffer> {
  const file = look(path, () => openSync(path, 'r'));
  if (file === undefined) throw new RunError(`${path} has gone since it was listed`);
  try {
    yield* readRange(file, 0, size, path);
  } finally {
    closeSync(file);
  }
}

export function payloadTree(payload: Payload): Tree {
  // A link that is also named as a source travels twice: as the link, and as what it points to.
  const links = new Map<string, PayloadEntry>();
  const others = new Map<string, PayloadEntry>();
  const children = new Map<string, Set<string>>();
  for (const entry of payload.entries) {
    (entry.type === 'link' ? links : others).set(entry.path, entry);
    for (let path = entry.path; !/^([./]|(.*\/)?\.\.)$/.test(path); path = posix.dirname(path)) {
      const folder = posix.dirname(path);
      children.set(folder, (children.get(folder) ?? new Set<string>()).add(posix.basename(path)));
    }
  }
  return {
    entry(path, followLink) {
      const entry = (followLink ? others : links).get(path) ?? others.get(path) ?? links.get(path);
      return entry && { ...entry, read: () => payload.read(entry) };
    },
    names: (folder) => [...(children.get(folder) ?? [])].sort(),
  };
}
