import { nameGlob } from '../program/glob.ts';

/** Shorter values are switches such as `USE_SECRETS=1`, and masking those would garble everything. */
const SHORTEST = 6;

export const isSecretEnv = (name: string, value: string, globs: string[]): boolean =>
  value.length >= SHORTEST && globs.some((glob) => nameGlob(glob, 'i').test(name));
