import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readHostCode, sessionLines } from '../../scripts/host-code.mjs';
import { ROOT } from '../support/project.ts';
import { run, session } from './support.ts';

const FOLDER = join(ROOT, 'templates/host/session');
const SCRIPTS = ['bootstrap', 'greet', 'become', 'load', 'load-on-terminal', 'main'].map((name) => `${name}.sh`);

/** The code as bash prints it once it has parsed it. */
const parsed = (code) => execFileSync('bash', { input: `whole() {\n${code}\n}; declare -f whole`, encoding: 'utf8' });

test.each(SCRIPTS)('%s means the same on one line', (name) => {
  const path = join(FOLDER, name);
  const words = (code) => parsed(code).replace(/\s+/g, ' ');
  expect(readHostCode(path)).not.toContain('\n');
  expect(words(readHostCode(path))).toBe(words(sessionLines(path).join('\n')));
});

test.each(SCRIPTS)('every name that %s defines has the prefix', (name) => {
  const code = parsed(readHostCode(join(FOLDER, name)).replace(/awk -v .*?\}'/, 'awk'));
  const assigned = code.match(/(?<=(?:^|[\s(])(?:export )?)[A-Za-z_]\w*(?= ?\+?=(?! \S+ \]))/gm) ?? [];
  const read = [...code.matchAll(/\b(?:read -r|for|function) ((?:\w+ ?)+)/g)].flatMap(([, names]) =>
    names.replace(/ in .*/, '').match(/\b[A-Za-z_]\w*/g),
  );
  const others = /^(_scc.*|IFS|LC_ALL|iflag|[io]?bs|count)$/;
  expect([...assigned, ...read].filter((each) => !others.test(each))).toEqual([]);
  expect(assigned.length).toBeGreaterThan(0);
});

test('a job finds no variable or function of the session without the prefix', async () => {
  const { local } = session().machines;
  const list = 'compgen -v; compgen -A function';
  const fields = { env: { 'a.b': undefined }, cwd: '.', stdin: Buffer.alloc(9000) };
  for (const program of ['id', 'id', 'id', 'echo a', ['id'], Buffer.from('sleep 0')]) await run(local, program, fields);
  const names = (await run(local, list, { ...fields, env: {} })).stdout.split('\n');
  const inNewBash = (await run(local, { code: list, shell: 'bash' }, { cwd: '.' })).stdout.split('\n');
  expect(names).toContain('_scc_job_code');
  expect(names.filter((name) => !/^(_scc_|BASH|PIPESTATUS$)/.test(name) && !inNewBash.includes(name))).toEqual([]);
  expect((await run(local, 'env')).stdout + (await run(local, 'env | cat')).stdout).not.toContain('_scc');
});

test('the session as a whole passes ShellCheck, with no variable unset or unused', () => {
  const options = ['--norc', '--shell=sh', '--external-sources', '--check-sourced', '--format=gcc'];
  expect(spawnSync('shellcheck', [...options, 'main.sh'], { cwd: FOLDER, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});
