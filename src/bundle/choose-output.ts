import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Program } from '../program/index.ts';
import { UsageError } from '../values/errors.ts';
import { type KnownTarget, TARGETS } from './targets.ts';

export interface OutputOptions {
  /** `node` by default, or what the extension of `output` implies. */
  target?: string;
  /** A file, or a folder if it ends in `/` or is one; `dist/` by default. */
  output?: string;
  cwd?: string;
}

export function chooseOutput(
  { name }: Program,
  { target, output = 'dist/', cwd = process.cwd() }: OutputOptions,
): { path: string; targetName: string } & KnownTarget {
  const implied = Object.entries(TARGETS).find(([, { extension }]) => extension && output.endsWith(extension))?.[0];
  const targetName = target ?? implied ?? 'node';
  const chosen = Object.hasOwn(TARGETS, targetName) ? TARGETS[targetName] : undefined;
  if (!chosen) throw new UsageError(`unknown target ${targetName}`, `use one of ${Object.keys(TARGETS).join(', ')}`);
  const fileName = `${name.replace(/^[.-]+|[^\p{L}\p{N}._-]+/gu, '_')}${chosen.extension}`;
  const path = resolve(cwd, output);
  return { ...chosen, targetName, path: namesFolder(output, cwd) ? join(path, fileName) : path };
}

export function namesFolder(output: string, cwd: string): boolean {
  try {
    return output.endsWith('/') || statSync(resolve(cwd, output)).isDirectory();
  } catch {
    return false;
  }
}
