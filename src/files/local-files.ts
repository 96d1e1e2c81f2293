import { readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { MAX_SCRIPT_MIB } from '../program/limits.ts';
import { allBytes } from './content.ts';
import { look } from './look.ts';
import { ambiguous, type DiskPlaces, diskPlaces, payloadPath, type Surroundings } from './places.ts';
import { readAtMost } from './read-up-to.ts';
import type { LocalFiles, SourcePath } from './source.ts';

export function createLocalFiles(surroundings: Surroundings): LocalFiles {
  const { payload } = surroundings;
  const locate = (source: SourcePath): string => locateOnDisk(source, diskPlaces(source, surroundings));
  return {
    locate,
    async read(source, mostMebibytes = MAX_SCRIPT_MIB) {
      const key = payloadPath(source);
      const entry = payload?.entries.find((candidate) => candidate.path === key && candidate.type === 'file');
      if (entry && payload) return allBytes(payload.read(entry));
      const file = locate(source);
      return look(file, () => readAtMost(file, mostMebibytes));
    },
    // Only uploads need these, so other bundles leave them out.
    expect: async (source) => (await import('./list.ts')).expect(source, surroundings),
    list: async (source, exclude) => (await import('./list.ts')).list(source, exclude, surroundings),
  };
}

function locateOnDisk(source: SourcePath, { roots, path }: DiskPlaces): string {
  const tried = roots.map((root) => posix.join(root, path));
  const [first, second] = tried.filter((file) => look(file, () => statSync(file).isFile()));
  const bytes = (file: string): Buffer => look(file, () => readFileSync(file)) ?? Buffer.of();
  if (first && second && !bytes(first).equals(bytes(second))) throw ambiguous(source, first, second);
  return first ?? tried[0] ?? path;
}
