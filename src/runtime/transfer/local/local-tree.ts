import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { bytesOf, textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { MAX_LINKS } from '../basics/paths.ts';
import { lookAt, temporaryBeside, writing } from './disk.ts';

/** Makes the folders above a destination, and gives its path with no link in them, or with `follow` in any of it. */
export function realDestination(path: string, follow: boolean): string {
  return writing(path, () => {
    let real = resolve(path);
    for (let hops = 0; hops < MAX_LINKS; hops++) {
      fs.mkdirSync(dirname(real), { recursive: true });
      real = join(fs.realpathSync(dirname(real)), basename(real));
      if (!follow || !lookAt(real)?.isSymbolicLink()) return real;
      real = resolve(dirname(real), fs.readlinkSync(real));
    }
    throw new Error('too many levels of symbolic links');
  });
}

/** True if it had to be made. A link in its place, which an earlier fetch may have brought, could lead anywhere. */
export function makeFolder(path: string, mode: number): boolean {
  const there = lookAt(path);
  if (there?.isDirectory()) return false;
  if (there && !there.isSymbolicLink())
    throw new RunError(`cannot write ${path}: it is a file, and the source is a folder`);
  writing(path, () => {
    if (there) fs.unlinkSync(bytesOf(path));
    fs.mkdirSync(bytesOf(path), mode | 0o700);
  });
  return true;
}

export const setMode = (path: string, mode: number): void => writing(path, () => fs.chmodSync(bytesOf(path), mode));

export function removeIfEmpty(path: string): void {
  try {
    fs.rmdirSync(bytesOf(path));
  } catch {
    // Another host's fetch has put something in it.
  }
}

/** True if it was not there already. */
export function makeLink(path: string, target: string): boolean {
  const there = lookAt(path);
  if (there?.isDirectory()) throw new RunError(`cannot write ${path}: it is a folder, and the source is a link`);
  return writing(path, () => {
    if (there?.isSymbolicLink() && textOf(fs.readlinkSync(bytesOf(path), 'buffer')) === target) return false;
    const staged = temporaryBeside(path);
    fs.symlinkSync(bytesOf(target), staged);
    fs.renameSync(staged, bytesOf(path));
    return true;
  });
}
