import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { project } from '../support/project.ts';
import { DATA, JINJA, PYTHON } from './python-samples.ts';
import { diagnose, runDialect } from './support.ts';

const expressions = Object.fromEntries(PYTHON.map(([source], at) => [`e${at}`, source]));
const operations = { all: Object.keys(expressions).map((name) => `echo {{${name}}}`) };
// A value that stands alone would be printed as YAML.
const outputOf = (content, at) => ({ name: `s${at}`, action: 'output', arguments: { content: `{{ '' }}${content}` } });
const lines = (samples) => samples.map(([, printed]) => `${printed}\n`).join('');

test.each(['node', 'converted'])('Python on values of known types: %s', async (way) => {
  const file = JSON.stringify({ dyngle: { values: DATA, expressions, operations } });
  const { stdout, stderr } = await runDialect(way, { 's.yaml': file }, ['all', '-q']);
  expect(stdout, stderr).toBe(lines(PYTHON));
});

test('Python on values whose types only the run knows', async () => {
  const { nothing, ...given } = DATA;
  const file = JSON.stringify({ dyngle: { values: { nothing }, expressions, operations } });
  const files = { 's.yaml': file, 'data.json': JSON.stringify({ ...given, empty: undefined }) };
  const { stdout, stderr } = await runDialect('node', files, [
    'all',
    '-q',
    '--var-file',
    'data.json',
    '--var',
    'empty=""',
  ]);
  expect(stdout, stderr).toBe(lines(PYTHON));
});

test.each(['node', 'converted'])('Jinja: %s', async (way) => {
  const steps = JINJA.map(([content], at) => outputOf(content, at));
  const { stdout, stderr } = await runDialect(way, { 's.yaml': JSON.stringify({ variables: DATA, steps }) }, ['-q']);
  expect(stdout, stderr).toBe(lines(JINJA));
});

const outputs = (contents) =>
  JSON.stringify({
    variables: { names: ['b', 'a'], strict: true },
    steps: contents.map(outputOf),
  });

test.each(['node', 'converted'])('Jinja that has no translation is interpreted: %s', async (way) => {
  const file = outputs([
    '{{ names | zip([1, 2]) | map("join") | list }}',
    '{{ "" | default("x", strict) }}',
    '{% macro tag(n) %}<{{ n }}>{% endmacro %}{% for n in names %}{{ tag(n) }}{% endfor %}',
    '{% set seen = namespace(all="") %}{% for n in names %}{% set seen.all = n ~ seen.all %}{% endfor %}{{ seen.all }}',
  ]);
  const { stdout, stderr } = await runDialect(way, { 's.yaml': file }, ['-q']);
  expect(stdout, stderr).toBe("['b1', 'a2']\nx\n<b><a>\nab\n");
});

test('a digit that its base lacks is an error', async () => {
  const dyngle = { expressions: { n: "int('1z', 16)" }, operations: { all: ['echo {{n}}'] } };
  const { stdout, stderr } = await runDialect('node', { 's.yaml': JSON.stringify({ dyngle }) }, ['all', '-q']);
  expect([stdout, stderr]).toEqual(['', expect.stringContaining('a whole number in base 16')]);
});

test('what cannot be read or translated is reported at its tag', async () => {
  const contents = [
    'a {{ 1 + }}',
    '{{ 1 | uper }}',
    '{% for x in [1] %}',
    '{% macro m() %}',
    '{{ "a".split(limit=1) }}',
    '{% endif %}',
  ];
  const steps = contents.map((content) => `  - { name: s, action: output, arguments: { content: '${content}' } }\n`);
  expect(await diagnose({ 's.yaml': `steps:\n${steps.join('')}` })).toMatchSnapshot();
});

// The parameter is named after its offset in the printed text, and a journal's digest covers that name.
test('a loop over pairs is translated as scc 0.1.0 did', async () => {
  const content = '{% if (n > 1 and on) or name %}{% for k, v in ports.items() %}{{ k }}{% endfor %}{% endif %}';
  const file = JSON.stringify({ variables: DATA, steps: [{ name: 's', action: 'output', arguments: { content } }] });
  const { program } = await compile('s.yaml', { cwd: project({ 's.yaml': file }).dir });
  expect(JSON.stringify(program)).toContain('"parameters":["entry58"]');
});
