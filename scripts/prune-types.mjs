// Removes the declarations that the library's types never reach. Each small file takes a whole block of the disk.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './esbuild.mjs';

const folder = join(ROOT, 'dist/types');
const options = ['--ignoreConfig', '--listFilesOnly', '--module', 'nodenext'];
const listed = execFileSync('tsc', [...options, join(folder, 'index.d.ts')], { encoding: 'utf8' });
const reached = new Set(listed.split('\n'));
if (!reached.has(join(folder, 'index.d.ts'))) throw new Error(`tsc did not list the library's types:\n${listed}`);
for (const path of readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  if (path.endsWith('.d.ts') && !reached.has(path)) rmSync(path);
