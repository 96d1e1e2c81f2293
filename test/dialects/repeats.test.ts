import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arrow, binary, call, list, method, parameter } from '../../src/compiler/dialects/kit/expr.ts';
import { withRepeatsNamed } from '../../src/compiler/dialects/kit/repeats.ts';
import { build } from '../../src/index.ts';
import { evaluate } from '../../src/values/evaluate.ts';
import { project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);

const brokerFile = (content) => ({
  's.yaml': JSON.stringify({
    variables: { level: 30 },
    steps: [{ name: 'show', action: 'output', arguments: { content } }],
  }),
});

/** Each assignment reads the one before it on both of its paths. */
const conditionalSets = (count, test = (at) => `level > ${at}`) =>
  `{% set total = 0 %}${numbers(count)
    .map((at) => `{% if ${test(at)} %}{% set total = total + ${at} %}{% endif %}`)
    .join('')}{{ total }}`;

async function bundleSize(content, target) {
  const { dir, away } = project(brokerFile(content));
  const { ok, path } = await build('s.yaml', { cwd: dir, target, output: join(away, 'bundle') });
  expect(ok).toBe(true);
  return statSync(path).size;
}

test.each([
  ['node', undefined],
  ['sh', undefined],
  ['node', (at) => `total < ${at * 9}`],
])('a %s bundle grows in step with the number of conditional assignments', async (target, test) => {
  const sizes = [];
  for (const count of [1, 12, 40, 80]) sizes.push(await bundleSize(conditionalSets(count, test), target));
  const [one, twelve, forty, eighty] = sizes;
  expect((twelve - one) / 11).toBeLessThan(3000);
  expect((forty - twelve) / 28).toBeLessThan(3000);
  // An assignment among the last forty costs about as much as one of the earlier ones.
  expect((eighty - forty) / 40).toBeLessThan(((forty - twelve) / 28) * 1.2);
});

test.each(WAYS)('%s: forty conditional assignments give what Jinja gives, in a loop too', async (way) => {
  const inLoop = `{% for level in [3, 41] %} ${conditionalSets(40)}{% endfor %}`;
  const { stdout, stderr } = await runDialect(way, brokerFile(conditionalSets(40) + inLoop), ['-q']);
  expect(stdout, stderr).toBe('435 3 820\n');
});

test('sh: forty conditional assignments give the same', async () => {
  const { stdout, stderr } = await project(brokerFile(conditionalSets(40))).run('sh', ['-q']);
  expect(stdout, stderr).toBe('435\n');
});

test('more assignments than can be nested are refused', async () => {
  for (const count of [300, 3000])
    expect(await diagnose(brokerFile(conditionalSets(count)))).toMatch(/nested more than \d+ deep/);
});

test('a repeated part stays inside the function whose item it reads, or for which it draws a value', () => {
  const large = (seed) => numbers(10).reduce((inner) => method(list([inner, inner]), 'at', 0), seed);
  const each = (body) => method(list([1, 2]), 'map', arrow(['item'], body));
  const tree = list([each(large(binary(parameter('item'), '*', 10))), each(large(call('uuid')))]);
  let drawn = 0;
  const draw = () => ++drawn;
  const [tens, [first, second]] = evaluate(withRepeatsNamed(tree), { draw });
  expect(tens).toEqual([10, 20]);
  expect(first).not.toBe(second);
  expect(drawn).toBeLessThan(20);
});
