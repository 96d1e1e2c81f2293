import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

const PYTHON = '/usr/bin/python3';

export const hasAnsible = spawnSync(PYTHON, ['-c', 'import ansible']).status === 0;

/** What real Jinja makes of each of a project's files: its text, or null where it fails. */
export function realResults(folder, names, variables) {
  const input = JSON.stringify({ folder: folder.dir, names, variables });
  const env = { PATH: process.env.PATH, HOME: folder.home, LANG: 'C.UTF-8' };
  return JSON.parse(execFileSync(PYTHON, [join(import.meta.dirname, 'real.py')], { input, env, encoding: 'utf8' }));
}
