import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { DocumentFiles } from '../files/documents/files.ts';
import { isFolder } from '../files/is-folder.ts';
import type { Span } from '../program/index.ts';

/** A folder's names in order, without hidden files and backups. */
export function namesInFolder(files: DocumentFiles, path: string, at: Span): string[] {
  try {
    return readdirSync(path)
      .filter((name) => !/^\.|~$/.test(name))
      .sort();
  } catch (error) {
    files.refuse(path, error, at);
    return [];
  }
}

/** The path itself or, for a folder, the wanted files at any depth. A link back to a folder is not followed again. */
export function filesUnder(
  files: DocumentFiles,
  start: string,
  at: Span,
  isWanted: (name: string) => boolean,
): string[] {
  const seen = new Set<string>();
  const under = (path: string): string[] => {
    if (!isFolder(path)) return [path];
    const real = realpathSync(path);
    if (seen.has(real)) return [];
    seen.add(real);
    return namesInFolder(files, path, at)
      .filter(isWanted)
      .flatMap((name) => under(join(path, name)));
  };
  return under(start);
}
