import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const whereIs = (program) => execFileSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).trim();

/** The awks that a script must work with. */
export const AWKS = ['gawk', 'mawk', 'busybox', 'original-awk'];

/** The usual PATH, on which `awk` is this one. */
export function pathWithAwk(folder, awk) {
  const bin = join(folder, `with-${awk}`);
  mkdirSync(bin, { recursive: true });
  if (!existsSync(join(bin, 'awk'))) symlinkSync(whereIs(awk), join(bin, 'awk'));
  return `${bin}:${process.env.PATH}`;
}

/** A PATH of BusyBox's utilities, and these programs besides. */
export function busyBoxPath(folder, programs = []) {
  const bin = join(folder, 'busybox');
  mkdirSync(bin);
  execFileSync(whereIs('busybox'), ['--install', '-s', bin]);
  for (const name of new Set(programs)) symlinkSync(whereIs(name), join(bin, name));
  return bin;
}
