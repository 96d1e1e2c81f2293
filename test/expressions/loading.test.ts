import { expect, test, vi } from 'vitest';
import { typescript } from '../../src/compiler/expressions/typescript.ts';
import { check } from './support.ts';

vi.mock('../../src/compiler/expressions/typescript.ts', { spy: true });

function compile(source) {
  vi.mocked(typescript).mockClear();
  const { report } = check([[source]], { name: { is: 'string' } });
  return { loaded: vi.mocked(typescript).mock.calls.length > 0, report: report() };
}

test('names, paths and literals do not load TypeScript', () => {
  for (const source of ['name', 'name.length', 'env.HOME', 'steps["a b"].status', '1.5', '"a"']) {
    expect(compile(source), source).toEqual({ loaded: false, report: '' });
  }
  expect(compile('name.trim() + "mark"')).toEqual({ loaded: true, report: '' });
});
