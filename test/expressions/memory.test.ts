import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { ResultMemory } from '../../src/compiler/expressions/memory.ts';
import { runChecker } from '../../src/compiler/expressions/types/checker.ts';
import { withEditedFiles } from '../../src/files/documents/editor.ts';
import { check as checkToBuild, parse } from './support.ts';

vi.mock('../../src/compiler/expressions/types/checker.ts', { spy: true });

const check = (rows, variables) => withEditedFiles({}, () => checkToBuild(rows, variables));

test("a Program's types do not depend on what the process has compiled before", () => {
  const table = (name) => ({ is: 'table', fields: { [name]: { is: 'string' } } });
  const variables = { flag: { is: 'boolean' }, a: table('x'), b: table('y') };
  const fieldsAfter = (first) =>
    Object.keys(checkToBuild([[first], ['flag ? a : b']], variables).exprs[1].type.fields).join();
  expect([fieldsAfter('toJson(a)'), fieldsAfter('toJson(b)')]).toEqual(['x,y', 'y,x']);
});

test('an expression is typed again when what it reads has another type, however far back', () => {
  const typed = (first) => {
    const variables = { first, second: 'first.slice(1)', third: 'second.slice(2)' };
    const { exprs, report } = check([['third.slice(3)'], ['third.trim()']], variables);
    return [exprs[0].type.is, report().includes('trim')];
  };
  expect(['"a"', '["a"]', '"b"', '["b"]'].map(typed)).toEqual([
    ['string', false],
    ['list', true],
    ['string', false],
    ['list', true],
  ]);
});

test('the checker gets only the new forms, with those that they read', () => {
  const variables = { name: { is: 'string' }, words: 'name.split(" ")' };
  const rows = [['name.toUpperCase()'], ['words.join("-")']];
  check(rows, variables);
  vi.mocked(runChecker).mockClear();
  check(rows, variables);
  expect(runChecker).not.toHaveBeenCalled();
  const { exprs } = check([...rows, ['words.map((word) => word.length)']], variables);
  expect(exprs[2].type).toEqual({ is: 'list', items: { is: 'integer' } });
  expect(vi.mocked(runChecker).mock.calls[0][0].match(/\.\w+(?=\()/g)).toEqual(['.split', '.map']);
});

test('a kept expression does not keep the file that it came from', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const heapUsed = () => {
    collect();
    return process.memoryUsage().heapUsed;
  };
  parse('1 + 1');
  const before = heapUsed();
  for (let edit = 0; edit < 100; edit++) {
    const source = `a_long_enough_name * ${edit}`;
    parse((source + ' '.repeat(500_000)).slice(0, source.length));
  }
  expect(heapUsed() - before).toBeLessThan(10_000_000);
});

test('a memory holds no more than its capacity', () => {
  const memory = new ResultMemory(2);
  for (const text of 'abc') memory.set(text, 1);
  expect([memory.get('a'), memory.get('c')]).toEqual([undefined, 1]);
});
