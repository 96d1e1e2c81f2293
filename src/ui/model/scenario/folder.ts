import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { formatByExtension } from '../../../files/documents/parse.ts';
import { expandHome } from '../../../files/home.ts';
import { isFolder } from '../../../files/is-folder.ts';
import { UsageError } from '../../../values/errors.ts';
import { systemReason } from '../../../values/system-reason.ts';

export interface FolderEntry {
  name: string;
  path: string;
  isFolder: boolean;
}

export interface FolderListing {
  path: string;
  /** Absent at the root. */
  parent?: string;
  /** Folders first. */
  entries: FolderEntry[];
}

/** What a typed path is. A `new` one does not exist, though its folder does. */
export interface TypedPath {
  path: string;
  kind: 'folder' | 'file' | 'new' | 'missing';
}

const absolute = (text: string, folder = '.'): string => resolve(folder, expandHome(text === '~' ? '~/' : text));

/** A path that was typed while a browser showed `folder`. */
export function locateTyped(text: string, folder: string): TypedPath {
  const path = absolute(text, folder);
  if (existsSync(path)) return { path, kind: isFolder(path) ? 'folder' : 'file' };
  return { path, kind: isFolder(dirname(path)) ? 'new' : 'missing' };
}

/** For a file browser. Throws a UsageError for a folder that cannot be read. */
export async function listFolder(folder: string, files: 'scenarios' | 'all'): Promise<FolderListing> {
  const path = absolute(folder);
  const found = await readdir(path, { withFileTypes: true }).catch((error) => {
    throw new UsageError(`cannot read the folder ${path}: ${systemReason(error)}`);
  });
  const entries = await Promise.all(
    found.map(async (entry): Promise<FolderEntry> => {
      const own = join(path, entry.name);
      const target = entry.isSymbolicLink() ? await stat(own).catch(() => entry) : entry;
      return { name: entry.name, path: own, isFolder: target.isDirectory() };
    }),
  );
  const rank = (entry: FolderEntry): number => (entry.isFolder ? 0 : 2) + Number(entry.name.startsWith('.'));
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    entries: entries
      .filter((entry) => files === 'all' || entry.isFolder || formatByExtension(entry.name))
      .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en', { numeric: true })),
  };
}
