import { expect, test } from 'vitest';
import { expressionEnd } from '../../src/compiler/expressions/end.ts';
import { parsePlain } from '../../src/compiler/expressions/syntax/plain.ts';
import { parseTypeScript } from '../../src/compiler/expressions/syntax/source.ts';
import { allExpressions } from '../../src/program/walk.ts';
import { parse, parseLines } from './support.ts';

test.each([
  ' a ',
  'a.b[0]["c d"]',
  'a?.b.c',
  'scc.host.name',
  '1.10',
  '-1',
  '123456789012345678901',
  "'x'",
  'true',
  'undefined',
])('%s is the same without TypeScript', (source) => {
  const locate = (column, length) => ({ file: '', line: 0, column, length });
  expect(parsePlain(source, locate)).toEqual(parseTypeScript(source).expr);
});

test('every node has its place', () => {
  const source = ' xs.map(x => x.n + (y))';
  const written = allExpressions(parse(source)).map(
    ({ kind, at }) => `${kind} ${source.substr(at.column - 1, at.length)}`,
  );
  expect(written).toEqual([
    'method xs.map(x => x.n + (y))',
    'variable xs',
    'arrow x => x.n + (y)',
    'binary x.n + (y)',
    'member x.n',
    'parameter x',
    'literal n',
    'variable y',
  ]);
});

test('all that is outside the pure subset is refused at its own column', async () => {
  const sources = [
    ' ',
    'a +',
    '"open',
    'a b',
    'a and b',
    'not a',
    'a if b else c',
    'my-var + 1',
    '0644',
    'a) + (b',
    'a); (b',
    'a ?? b && c',
    'a // 8',
    'a = 1',
    'a += 1',
    'a++',
    'a, b',
    'a instanceof b',
    'new Date()',
    'this + 1',
    'delete a.b',
    'import("fs")',
    'a`b`',
    'a as string',
    'a! + 1',
    '1n',
    '[1,,2]',
    '({ f() {} })',
    'x => x',
    '/usr/',
    'a.map(function (x) { return x })',
    'a.map(x => { return x })',
    'a.map((x = 1) => x)',
    'a.map(async x => x)',
    'a["trim"]()',
    'a.map(f => f())',
    'Math.max',
    'require("fs")',
    'basenam(a)',
    'JSON.stringify(a)',
    'Math.random()',
    'a.constructor("x")',
    'a.startswith("x")',
    'a.basename()',
    'a.push(1)',
    '/(/.test(a)',
    '/a/v.test(a)',
    'scc.nothing',
  ];
  const { exprs, diagnostics, report } = parseLines(sources);
  expect(exprs.filter(Boolean)).toEqual([]);
  expect(diagnostics.list().map(({ line }) => line)).toEqual(sources.map((_, at) => at + 1));
  await expect(report()).toMatchFileSnapshot('messages/syntax.txt');
});

test.each([300, 50_000])('%i levels of nesting are refused', (depth) => {
  const { diagnostics } = parseLines([`${'['.repeat(depth)}1${']'.repeat(depth)}`, 'a + 1']);
  expect(diagnostics.list().map(({ message, help }) => `${message}; ${help}`)).toEqual([
    'this expression cannot be read: it is nested more than 200 deep; give its parts names with `variables`',
  ]);
});

test.each([
  ' a ',
  '"}}"',
  "'\\'}}'",
  '{ a: { b: 1 }}',
  '`}} ${ {a: `}}`}.a }}`',
  'a.split(/}}[/"]/)',
  'a / b',
  '(a) / 2 /* }} */',
  '"open ',
])('the end of ${{%s}}', (source) => {
  const text = `x \${{${source}}} / y }}`;
  expect([expressionEnd(text, 2), expressionEnd(text, 5)]).toEqual([5 + source.length, 5 + source.length]);
});

test('an expression with no end', () => {
  expect(expressionEnd('${{ a }', 0)).toBe(-1);
});
