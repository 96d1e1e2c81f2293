import type { Listing, Source, SourceEntry } from '../../files/source.ts';
import { below, namesFolder } from './paths.ts';

/** One file and its new path, or a folder and what goes in it, each entry after the folder that holds it. */
type Layout = { path: string } & ({ file: SourceEntry } | { entries: SourceEntry[] });

/** Where sources land: at the destination, or inside it when it ends in `/` or the source is a glob. */
export function layOut({ sources, isGlob }: Listing, destination: string): Layout {
  if (isGlob) return { path: destination, entries: gather(sources) };
  const { name, entries } = sources[0] as Source;
  const path = namesFolder(destination) ? below(destination, name) : destination;
  const [first] = entries;
  return first?.type === 'file' ? { path, file: first } : { path, entries };
}

function gather(sources: Source[]): SourceEntry[] {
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
