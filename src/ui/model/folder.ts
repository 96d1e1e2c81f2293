import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';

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

const SCENARIO_FILE = /\.(toml|ya?ml)$/i;

/** For a file browser. Throws a UsageError for a folder that cannot be read. */
export async function listFolder(folder: string, files: 'scenarios' | 'all'): Promise<FolderListing> {
  const path = resolve(folder);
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
  const rank = ({ isFolder, name }: FolderEntry): number => (isFolder ? 0 : 2) + Number(name.startsWith('.'));
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    entries: entries
      .filter(({ name, isFolder }) => files === 'all' || isFolder || SCENARIO_FILE.test(name))
      .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en', { numeric: true })),
  };
}
