import { RunError } from '../../../values/errors.ts';

/** As many as Linux follows. */
export const MAX_LINKS = 40;

export const namesFolder = (destination: string): boolean => /(?:^|\/)\.{0,2}$|^~$/.test(destination);

export function checkPath(path: string, field: 'source' | 'destination'): void {
  if (path === '') throw new RunError(`the ${field} is empty`);
  if (path.includes('\0')) throw new RunError(`the ${field} holds a NUL byte`);
}

/** Not normalised, since `link/..` is the file system's to resolve. */
export const below = (folder: string, path: string): string =>
  path === '' || path === '.' ? folder : `${folder.replace(/\/$/, '')}/${path}`;

export const temporaryName = (): string => `.scc-${Math.random().toString(36).slice(2, 12)}`;
