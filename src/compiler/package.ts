import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A file of scc's own package. This code is two folders down both in src/compiler and in dist/parts. */
export const packageFile = (path: string): string => join(import.meta.dirname, '../..', path);

export const readPackageFile = (path: string): string => readFileSync(packageFile(path), 'utf8');

export const packageVersion = (): string =>
  (JSON.parse(readPackageFile('package.json')) as { version: string }).version;
