import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const whereIs = (program) => execFileSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).trim();

/** A PATH of BusyBox's utilities, and these programs besides. */
export function busyBoxPath(folder, programs = []) {
  const bin = join(folder, 'busybox');
  mkdirSync(bin);
  execFileSync(whereIs('busybox'), ['--install', '-s', bin]);
  for (const name of programs) symlinkSync(whereIs(name), join(bin, name));
  return bin;
}
