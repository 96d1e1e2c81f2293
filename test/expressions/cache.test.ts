import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { typescript } from '../../src/compiler/expressions/typescript.ts';
import { check, scratchFolder } from './support.ts';

vi.mock('../../src/compiler/expressions/typescript.ts', { spy: true });

const scratch = scratchFolder();
let home = '';

beforeEach(({ task }) => {
  home = join(scratch, task.id);
  vi.stubEnv('XDG_CACHE_HOME', home);
});

function compile(source = 'name.trim(1) + "mark"', type = 'string') {
  vi.mocked(typescript).mockClear();
  const { exprs, report } = check([[source]], { name: { is: type } });
  return { loaded: vi.mocked(typescript).mock.calls.length > 0, expr: exprs[0], report: report() };
}

const files = () => readdirSync(join(home, 'scc/expressions')).map((name) => join(home, 'scc/expressions', name));

test('names, paths and literals do not load TypeScript', () => {
  for (const source of ['name', 'name.length', 'env.HOME', 'steps["a b"].status', '1.5', '"a"']) {
    expect(compile(source), source).toMatchObject({ loaded: false, report: '' });
  }
});

test('a second compilation gives the same without TypeScript, until a type changes', () => {
  const first = compile();
  expect(first).toMatchObject({ loaded: true, report: expect.stringContaining('E426') });
  expect(compile()).toEqual({ ...first, loaded: false });
  expect(compile(undefined, 'integer')).toMatchObject({ loaded: true, report: expect.stringContaining('E425') });
});

test.each([
  ['cut short', (file) => writeFileSync(file, readFileSync(file).subarray(0, 90))],
  ['edited', (file) => writeFileSync(file, readFileSync(file, 'utf8').replace('mark', 'dark'))],
  ['writable by others', (file) => chmodSync(file, 0o666)],
])('a cache that is %s is not believed', (_, damage) => {
  const first = compile();
  files().forEach(damage);
  expect(compile()).toEqual(first);
});

test('a cache that cannot be written is harmless', () => {
  writeFileSync(home, 'a file where the folder should be');
  expect(compile('name + 1')).toMatchObject({ report: '', expr: { type: { is: 'string' } } });
});
