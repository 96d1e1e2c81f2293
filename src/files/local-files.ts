import { readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { RunError } from '../values/errors.ts';
import { allBytes } from './content.ts';
import { look } from './look.ts';
import type { Payload } from './payload.ts';
import type { LocalFiles, SourcePath } from './source.ts';

export interface Surroundings {
  /** The scenario's folder, or the bundle's. */
  folder: string;
  cwd: string;
  home: string;
  payload?: Payload;
}

/** Where a path may be: `path` below each of `roots`, the first that has it. */
interface Places {
  roots: string[];
  path: string;
}

export function createLocalFiles(surroundings: Surroundings): LocalFiles {
  const { payload } = surroundings;
  const locate = (source: SourcePath): string => locateOnDisk(source, diskPlaces(source, surroundings));
  return {
    locate,
    async read(source) {
      const key = payloadPath(source);
      const entry = payload?.entries.find((candidate) => candidate.path === key && candidate.type === 'file');
      if (entry && payload) return allBytes(payload.read(entry));
      const file = locate(source);
      return look(file, () => readFileSync(file));
    },
    expect: async (source) => (await import('./list.ts')).expect(source, surroundings),
    list: async (source, exclude) => (await import('./list.ts')).list(source, exclude, surroundings),
  };
}

const startsAtHome = (path: string): boolean => /^~(\/|$)/.test(path);

export function diskPlaces({ path, base }: SourcePath, { folder, cwd, home }: Surroundings): Places {
  if (startsAtHome(path)) return { roots: [home], path: `.${path.slice(1)}` };
  if (path.startsWith('/')) return { roots: ['/'], path };
  return { roots: [...new Set(base === undefined ? [cwd] : [posix.resolve(folder, base), cwd])], path };
}

/** A payload names a file as the scenario does, so that it holds no path of the build machine. */
export const payloadRoot = ({ path, base = '.' }: SourcePath): string =>
  startsAtHome(path) || path.startsWith('/') ? '' : base;

export const payloadPath = (source: SourcePath): string => joined(payloadRoot(source), source.path);

export const joined = (...parts: string[]): string => posix.join(...parts).replace(/(?<=.)\/$/, '');

function locateOnDisk(source: SourcePath, { roots, path }: Places): string {
  const tried = roots.map((root) => posix.join(root, path));
  const [first, second] = tried.filter((file) => look(file, () => statSync(file).isFile()));
  const bytes = (file: string): Buffer => look(file, () => readFileSync(file)) ?? Buffer.of();
  if (first && second && !bytes(first).equals(bytes(second))) throw ambiguous(source, first, second);
  return first ?? tried[0] ?? path;
}

export const ambiguous = ({ path }: SourcePath, first: string, second: string): RunError =>
  new RunError(
    `${path} could be ${first} or ${second}, and they differ`,
    'remove one of them, write the whole path, or work in the folder of the one you mean',
  );
