import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { posix } from 'node:path';
import { bytesOf, textOf } from '../values/bytes.ts';
import { RunError } from '../values/errors.ts';
import { look } from './look.ts';
import type { Payload, PayloadEntry } from './payload.ts';
import { readRange } from './read-range.ts';
import type { SourceEntry } from './source.ts';

export type TreeEntry = Omit<SourceEntry, 'path'>;

/** The disk or a payload, so that one walk serves both. */
export interface FileTree {
  entry(path: string, followLink: boolean): TreeEntry | undefined;
  /** Sorted; none for what is not a folder. */
  names(folder: string): string[];
}

/** Names pass as bytes: Node would garble one that is not UTF-8, and the file would then seem not to be there. */
export const disk: FileTree = {
  entry(path, followLink) {
    const name = bytesOf(path);
    const stats = (followLink && look(path, () => statSync(name))) || look(path, () => lstatSync(name));
    if (!stats) return undefined;
    const mode = stats.mode & 0o7777;
    const identity = `${stats.dev}:${stats.ino}`;
    const size = stats.isFile() ? lengthOf(name, stats) : 0;
    const read = readerOf(path, size);
    if (stats.isFile()) return { type: 'file', mode, size, identity, read };
    if (stats.isDirectory()) return { type: 'folder', mode, size: 0, identity, read };
    if (!stats.isSymbolicLink()) return undefined;
    return { type: 'link', mode: 0o777, size: 0, identity, read, target: textOf(readlinkSync(name, 'buffer')) };
  },
  names: (folder) =>
    look(folder, () => readdirSync(bytesOf(folder), 'buffer'))
      ?.map(textOf)
      .sort() ?? [],
};

/** A file that the kernel makes up, as in /proc and /sys, has the size of nothing or of a page, whatever it holds. */
function lengthOf(name: Buffer, { size, blocks }: Stats): number {
  if (blocks > 0 || ![0, 4096, 16384, 65536].includes(size)) return size;
  try {
    return readFileSync(name).length;
  } catch {
    // That is reported if the file is needed.
    return size;
  }
}

const readerOf = (path: string, size: number) => (): AsyncIterable<Buffer> => readFile(path, size);

async function* readFile(path: string, size: number): AsyncIterable<Buffer> {
  const file = look(path, () => openSync(bytesOf(path), 'r'));
  if (file === undefined) throw new RunError(`${path} has gone since it was listed`);
  try {
    for (const chunk of readRange(file, 0, size, path)) yield chunk;
  } finally {
    closeSync(file);
  }
}

export function payloadTree(payload: Payload): FileTree {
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
