import { realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { RunError } from '../values/errors.ts';
import { sha256 } from './content.ts';
import { look } from './look.ts';
import { isGlob } from './path-glob.ts';
import { ambiguous, diskPlaces, payloadRoot, type Surroundings } from './places.ts';
import type { Listing, SourcePath } from './source.ts';
import { disk, payloadTree } from './tree.ts';
import { listSources } from './walk.ts';

export class MissingSource extends RunError {}

/** An embedded copy, else what is beside the file that wrote the path, else what is in the working directory. */
export async function list(source: SourcePath, exclude: string[], surroundings: Surroundings): Promise<Listing> {
  if (source.path === '') throw new MissingSource('the path of the source is empty');
  const { payload, onSource } = surroundings;
  onSource?.(source, exclude);
  if (payload && source.embed !== false) {
    const embedded = listSources(payloadTree(payload), payloadRoot(source), source.path, exclude);
    if (embedded) return embedded;
  }
  const { roots, path } = diskPlaces(source, surroundings);
  const distinct = new Map(roots.map((root) => [look(root, () => realpathSync(root)), root]));
  const [first, second] = [...distinct.values()].flatMap((root) => {
    const listing = listSources(disk, root, path, exclude);
    return listing ? [{ listing, place: posix.join(root, path) }] : [];
  });
  if (!first) {
    const tried = roots.map((root) => posix.join(root, path)).join(' and ');
    throw new MissingSource(`cannot find ${source.path}: looked for ${tried}`);
  }
  if (second && !(await areSame(first.listing, second.listing))) throw ambiguous(source, first.place, second.place);
  return first.listing;
}

export async function expect(source: SourcePath, surroundings: Surroundings): Promise<void> {
  // Leaving out all that a folder holds spares the walk, but would leave a glob with no match.
  await list(source, isGlob(source.path) ? [] : ['**'], surroundings);
}

async function areSame(a: Listing, b: Listing): Promise<boolean> {
  const outline = ({ sources }: Listing): string =>
    JSON.stringify(sources, ['name', 'entries', 'path', 'type', 'size', 'target']);
  return outline(a) === outline(b) && (await sha256(contentOf(a))) === (await sha256(contentOf(b)));
}

async function* contentOf({ sources }: Listing): AsyncIterable<Buffer> {
  for (const entry of sources.flatMap(({ entries }) => entries)) if (entry.type === 'file') yield* entry.read();
}
