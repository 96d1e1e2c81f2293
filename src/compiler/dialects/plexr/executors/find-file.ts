import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { DialectContext } from '../../dialect.ts';

/** The first of these paths that exists. Plexr looks only in the working directory; the plan's folder serves a build from elsewhere. */
export const findFile = (paths: string[], { files, path: plan }: DialectContext): string | undefined =>
  [files.cwd, dirname(plan)].flatMap((folder) => paths.map((path) => resolve(folder, path))).find(existsSync);
