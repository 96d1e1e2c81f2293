import { nameGlob } from '../../program/glob.ts';

/** Shorter values are switches such as `USE_SECRETS=1`, and masking those would garble everything. */
const SHORTEST = 6;

/** Every run starts by testing its whole environment. */
const patterns = new WeakMap<readonly string[], RegExp[]>();

export function isSecretEnvName(name: string, globs: readonly string[]): boolean {
  const compiled = patterns.get(globs) ?? globs.map((glob) => nameGlob(glob, 'i'));
  patterns.set(globs, compiled);
  return compiled.some((pattern) => pattern.test(name));
}

export const isSecretEnv = (name: string, value: string, globs: readonly string[]): boolean =>
  value.length >= SHORTEST && isSecretEnvName(name, globs);
