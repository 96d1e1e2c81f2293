import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { emitModule } from '../../src/compiler/emit/node/module.ts';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const defaults = { n: 7, yes: true, none: '', word: `${'a'.repeat(45)}z`, sizes: [3, 1] };

const workflow = (steps) => ({ 'w.yml': JSON.stringify({ desc: 'x', defaults, tasks: { main: { steps } } }) });

const times = (count, write) => Array.from({ length: count }, (_, at) => write(at)).join('');
const shown = (template) => [{ do: `echo "${template}"` }];
const transformed = (name, code) => [{ name, func: 'transform', do: code }, ...shown(`{{ steps.${name}.output }}`)];

const counted = (count, limit) =>
  `{{ $x := 0 }}${times(count, (at) => `{{ if gt ${limit} ${at} }}{{ $x = add $x 1 }}{{ end }}`)}{{ $x }}`;

/** Steps that double a value `count` times if it is written out, and what they print for a count of 40. */
const DOUBLING = {
  'a variable reassigned under conditions': [(count) => shown(counted(count, 'vars.n')), '7'],
  'the same in a range': [(count) => shown(`{{ range vars.sizes }}${counted(count, '.')},{{ end }}`), '3,1,'],
  'the same in the shell code of a step with a condition': [
    (count) => [{ if: 'vars.yes', do: `{{ if vars.n }}echo ${counted(count, 'vars.n')}{{ end }}` }],
    '7',
  ],
  'a pipeline that reads its argument twice': [
    (count) => shown(`{{ vars.word${' | trimPrefix "a"'.repeat(count)} }}`),
    'aaaaaz',
  ],
  '`or` of a value with itself': [
    (count) => shown(`{{ $x := vars.n }}${'{{ $x = or $x vars.none $x }}'.repeat(count)}{{ $x }}`),
    '7',
  ],
  '`and` of a test with itself': [
    (count) => shown(`{{ $x := vars.yes }}${'{{ $x = and $x $x }}'.repeat(count)}{{ $x }}`),
    'true',
  ],
  'JavaScript assignments under conditions': [
    (count) => transformed('sum', `let x = 0; ${times(count, (at) => `if (vars.n > ${at}) x += 2;`)} return x`),
    '14',
  ],
  'JavaScript pushes under conditions': [
    (count) =>
      transformed('pushed', `const x = []; ${times(count, (at) => `if (vars.n > ${at}) x.push(${at});`)} x.join("")`),
    '0123456',
  ],
  'JavaScript loops that change two variables': [
    (count) =>
      transformed(
        'loops',
        `let a = 0, b = 0; ${'for (const size of vars.sizes) { a += size; b++ }'.repeat(count)} a + b`,
      ),
    '240',
  ],
};

async function programSize(steps) {
  const { program, diagnostics } = await compile('w.yml', { cwd: project(workflow(steps)).dir });
  expect(program, renderDiagnostics(diagnostics.list())).toBeDefined();
  return emitModule(program).replace(/\s+/g, '').length;
}

test.each(Object.keys(DOUBLING))('%s: the program grows in step with the file', async (name) => {
  const [steps] = DOUBLING[name];
  expect(await programSize(steps(40))).toBeLessThan(2.5 * (await programSize(steps(20))));
});

test.each(WAYS)('%s: values that are worked out once are right', async (way) => {
  const cases = Object.values(DOUBLING);
  const steps = cases.flatMap(([write]) => write(40));
  const run = await runDialect(way, workflow(steps));
  expect(lines(run), run.stderr).toEqual(cases.map(([, printed]) => printed));
});

test('a long value that would fail is not worked out on a path that does not use it', async () => {
  const failing = `{{ $x := fail "no" }}${'{{ $x = trimPrefix "a" $x }}'.repeat(20)}`;
  const run = await runDialect('node', workflow(shown(`${failing}{{ if vars.none }}{{ $x }}{{ $x }}{{ end }}fine`)));
  expect(lines(run), run.stderr).toEqual(['fine']);
});

test.each([
  ['text that doubles', shown(`{{ $x := vars.word }}${'{{ $x = print $x $x }}'.repeat(40)}`), 'more than 100000'],
  ['a constant that doubles', shown(`{{ $x := "a" }}${'{{ $x = print $x $x }}'.repeat(40)}`), 'more than 100000'],
  [
    'a table that doubles',
    transformed('table', `let x = 1; ${'if (vars.yes) x = { a: x, b: x }; else x = { a: x };'.repeat(40)} x`),
    'more than 100000',
  ],
  ['a long template', shown(`{{ $x := vars.word }}${'{{ $x = upper $x }}'.repeat(300)}{{ $x }}`), 'nested more than'],
  ['a very long template', shown(counted(5000, 'vars.n')), 'nested more than'],
  ['a very long pipeline', shown(`{{ vars.word${' | upper'.repeat(5000)} }}`), 'more than'],
  ['a long condition', [{ if: counted(300, 'vars.n'), do: 'true' }], 'nested more than'],
  ['a long script', transformed('script', `let x = vars.n; ${'x = x * 2;'.repeat(300)} x`), 'nested more than'],
  ['a very long script', transformed('script', `let x = vars.n; ${'x++;'.repeat(5000)} x`), 'nested more than'],
])('%s is refused at its line', async (_, steps, message) => {
  expect(await diagnose(workflow(steps))).toMatch(new RegExp(`^error.*${message}.*\n --> w.yml:1:\\d{3}`));
});
