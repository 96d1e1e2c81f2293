// Where a path that a scenario names may be: in the payload, or on the disk.
import { posix } from 'node:path';
import { RunError } from '../values/errors.ts';
import type { Payload } from './payload.ts';
import type { SourcePath } from './source.ts';

export interface Surroundings {
  /** The scenario's folder, or the bundle's. */
  folder: string;
  cwd: string;
  home: string;
  payload?: Payload;
  /** Hears of each source that is listed. */
  onSource?(source: SourcePath, exclude: string[]): void;
}

/** `path` below each of `roots`, the first that has it. */
export interface DiskPlaces {
  roots: string[];
  path: string;
}

const startsAtHome = (path: string): boolean => /^~(\/|$)/.test(path);

export function diskPlaces({ path, base, isOnlyInBase }: SourcePath, { folder, cwd, home }: Surroundings): DiskPlaces {
  if (startsAtHome(path)) return { roots: [home], path: `.${path.slice(1)}` };
  if (path.startsWith('/')) return { roots: ['/'], path };
  const first = base === undefined ? cwd : posix.resolve(folder, base);
  return { roots: isOnlyInBase || first === cwd ? [first] : [first, cwd], path };
}

/** A payload names a file as the scenario does, so that it holds no path of the build machine. */
export const payloadRoot = ({ path, base = '.' }: SourcePath): string =>
  startsAtHome(path) || path.startsWith('/') ? '' : base;

export const payloadPath = (source: SourcePath): string => joined(payloadRoot(source), source.path);

/** Joined, with no slash at the end. */
export const joined = (...parts: string[]): string => posix.join(...parts).replace(/(?<=.)\/$/s, '');

export const ambiguous = ({ path }: SourcePath, first: string, second: string): RunError =>
  new RunError(
    `${path} could be ${first} or ${second}, and they differ`,
    'remove one of them, write the whole path, or work in the folder of the one you mean',
  );
