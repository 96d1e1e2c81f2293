import { spawnSync } from 'node:child_process';

/** Well inside every system's limit on the length of a command. */
const MOST_PATHS = 100;

/** Which of these files have an ACL. Node cannot read one, but `ls` marks it with a plus. */
export function withAcl<File extends { path: string }>(files: File[]): File[] {
  if (files.length === 0 || (files.length <= MOST_PATHS && !anyIsMarked(files))) return [];
  if (files.length === 1) return files;
  const half = Math.ceil(files.length / 2);
  return [...withAcl(files.slice(0, half)), ...withAcl(files.slice(half))];
}

function anyIsMarked(files: { path: string }[]): boolean {
  const { stdout } = spawnSync('ls', ['-ldn', ...files.map(({ path }) => path)], { encoding: 'latin1' });
  return /^-.{9}\+/m.test(stdout ?? '');
}
