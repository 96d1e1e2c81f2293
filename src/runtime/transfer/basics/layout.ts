import type { Listing, Source, SourceEntry } from '../../../files/source.ts';
import { below, namesFolder } from './paths.ts';

/** Without a `mode`, a new file has the one that the umask gives. */
export type FileContent = Pick<SourceEntry, 'size' | 'sha256' | 'read'> & { mode?: number };

export interface FileUpload {
  destination: string;
  file: FileContent;
  append?: boolean;
  /** What a failure was a failure to do, if not to write the destination. */
  task?: string;
}

export interface TreeUpload {
  destination: string;
  /** Each after the folder that holds it. An empty path is the destination itself. */
  entries: SourceEntry[];
}

/** Where sources land: at the destination, or inside it when it ends in `/` or the source is a glob. */
export function layOut(listing: Listing, destination: string): FileUpload | TreeUpload {
  const entries = entriesOf(listing);
  if (listing.isGlob) return { destination, entries };
  const { name } = listing.sources[0] as Source;
  const path = namesFolder(destination) ? below(destination, name) : destination;
  return entries[0]?.type === 'file' ? { destination: path, file: entries[0] } : { destination: path, entries };
}

/** As one tree. A glob's matches get the folders above them, with the usual mode. */
export function entriesOf({ sources, isGlob }: Listing): SourceEntry[] {
  if (!isGlob) return (sources[0] as Source).entries;
  const all = new Map<string, SourceEntry>();
  for (const { name, entries } of sources) {
    for (const { index } of name.matchAll(/\//g)) {
      const path = name.slice(0, index);
      if (!all.has(path)) all.set(path, { path, type: 'folder', mode: 0o755, size: 0, async *read() {} });
    }
    for (const entry of entries) all.set(below(name, entry.path), { ...entry, path: below(name, entry.path) });
  }
  return [...all.values()];
}
