import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** A file of scc's own package. This code is two folders down both in src/compiler and in dist/lib. */
export const packageFile = (path: string): string => join(import.meta.dirname, '../..', path);

export const readPackageFile = (path: string): string => readFileSync(packageFile(path), 'utf8');

export const packageVersion = (): string =>
  (JSON.parse(readPackageFile('package.json')) as { version: string }).version;

/** What a file of dist/lib exports. scripts/build-compiler.mjs writes them. */
export function loadBuilt<Exports>(name: string): Exports {
  const loader = packageFile('dist/lib/load.cjs');
  return createRequire(loader)(loader).load(name);
}
