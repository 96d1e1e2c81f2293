import { sha256 } from '../../../files/content.ts';
import type { SourceEntry } from '../../../files/source.ts';
import { RunError } from '../../../values/errors.ts';
import { below } from '../paths.ts';
import { onHost, type Side } from '../side.ts';
import type { Found } from './survey.ts';

export interface Differences {
  /** To go in the archive, each folder before its contents. */
  bulk: SourceEntry[];
  /** There already, though perhaps with the wrong mode or owner. */
  present: SourceEntry[];
  /** Files that a rename would not put right, such as those behind a link. */
  singles: SourceEntry[];
  /** By the path of a link to a folder: what goes in that folder, which tar must not be asked to enter. */
  linked: Map<string, SourceEntry[]>;
}

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** Sorts a tree's entries by what the far side lacks. Refuses a clash before anything is written. */
export async function differences(
  side: Side,
  destination: string,
  entries: SourceEntry[],
  found: Map<string, Found>,
): Promise<Differences> {
  const result: Differences = { bulk: [], present: [], singles: [], linked: new Map() };
  const linkAbove = new Map<string, string>();
  for (const entry of entries) {
    const there = found.get(entry.path);
    const isLinked = entry.type === 'folder' && there?.kind === 'link to a folder';
    const link = linkAbove.get(parentOf(entry.path)) ?? (isLinked ? entry.path : undefined);
    if (link !== undefined) {
      if (entry.type === 'folder') linkAbove.set(entry.path, link);
      if (link === entry.path) result.linked.set(link, []);
      result.linked.get(link)?.push({ ...entry, path: entry.path.slice(link.length + 1) });
    } else if (there && clashes(entry, there)) {
      throw new RunError(
        `cannot write ${below(destination, entry.path)}${onHost(side)}: it is a ${there.kind}, and the source is a ${entry.type}`,
        'remove it first, or leave it out with `exclude`',
      );
    } else result[await route(entry, there, found.get(parentOf(entry.path)))].push(entry);
  }
  return result;
}

function clashes({ type }: SourceEntry, { kind }: Found): boolean {
  if (type === 'link') return kind === 'folder' || kind === 'read-only folder';
  return kind.endsWith('folder') !== (type === 'folder');
}

async function route(entry: SourceEntry, there?: Found, parent?: Found): Promise<'bulk' | 'present' | 'singles'> {
  if (!there) return 'bulk';
  if (entry.type === 'folder') return 'present';
  if (entry.type === 'link') return there.target === entry.target ? 'present' : 'bulk';
  if (there.kind !== 'file') return 'singles';
  if (there.size === entry.size) {
    if (!there.sha256) return 'singles';
    if (there.sha256 === (entry.sha256 ?? (await sha256(entry.read())))) return 'present';
  }
  return there.isOurs && parent?.kind === 'folder' ? 'bulk' : 'singles';
}
