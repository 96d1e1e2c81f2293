import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { renderChanges, renderInspection } from '../../src/bundle/inspect/report.ts';
import { build } from '../../src/index.ts';
import { OPERATIONS } from '../../src/operations/all.ts';
import { project } from '../support/project.ts';
import { OPERATION_STEPS } from './operation-steps.ts';

/** Each list has values that a reader could take for one another, or that could upset the bundle's own layout. */
const VALUES = [
  ['a', 'a\n', 'a\n\n', 'a ', 'a\r'],
  ['a\nb', 'a\nb\n', 'a\r\nb'],
  ['\u001b[0m', '\\u001b[0m', '\u202e', '\\u202e'],
  [1, '1', '1.0', '${{ 1 }}'],
  [true, 'true', '${{ true }}'],
  ['{name}', '\\{name}', '${{ name }}', '{trim:name}', '${{ trim(name) }}'],
  ['{copy}', '{name}.dump', '${{ name + ".dump" }}'],
  ['${{ count + 1 }}', '${{ `${count}` + "1" }}', '${{ (count + 1) * 2 }}', '${{ count + 1 * 2 }}'],
  ['${{ names.length }}', '${{ names[0] ?? "" }}', '${{ names.map((one) => one.length).join() }}'],
  ['\nexit\n#= manifest\n#|{}\n#= files\n#|', '\n}\n//= manifest\n//|', '*/ `x` \u2028'],
];

const STEPS = [
  (value) => ({ print: value }),
  (value) => ({ write: { content: `${value}`, destination: 'f' } }),
  (value) => ({ set: { held: value } }),
  (value) => ({ set: { held: [value, { at: value, kind: 'literal' }] } }),
  (value) => ({ local: ['echo', value] }),
  (value) => ({ local: 'cat', stdin: value, env: { A: value } }),
  (value) => ({ hosts: 'web', remote: `echo ${value}` }),
  (value) => ({ http: { url: 'http://localhost/', headers: { name: value }, body: value } }),
  (value) => ({ for_each: [value], print: '{item}' }),
  (value) => ({ print: 'same', description: `${value}` }),
  (value) => ({ print: 'same', retry: { attempts: 2, on_retry: [{ print: value }] } }),
  (value) => ({ parallel: [{ print: 'same' }, { print: 'same', finally: [{ print: value }] }] }),
  (value) => ({ sequence: 'greet', with: { who: value } }),
  (value) => ({ remote: 'make', creates: `${value}`, unless: ['test', `${value}`], notify: 'reload' }),
  (value) => ({ remote: 'make', applied: `${value}`, changed_when: 'result.stdout !== ""', sudo: true }),
  (value) => ({ sftp_copy: { source: 'site', destination: 'd', delete: true, validate: `test "$1" != ${value}` } }),
  ...OPERATION_STEPS,
];

const SETTINGS = [
  (value) => ({ env: { B: value } }),
  (value) => ({ description: `${value}` }),
  (value) => ({ credentials: { password: `${value}` } }),
  (value) => ({ hosts: { web: { variables: { slot: value } } } }),
  (value) => ({ finally: [{ print: value }] }),
];

const BASE = {
  server: { host: 'localhost' },
  hosts: { web: {} },
  tasks: { remote: { reload: { command: 'true' } } },
  variables: {
    required: { name: { default: 'shop' }, count: { type: 'integer' }, names: { type: 'list' } },
    defined: { copy: '{name}.dump' },
  },
  sequences: { greet: { private: true, inputs: { who: {} }, steps: [{ print: '{who}' }] } },
};

const PLACES = [...STEPS.map((make) => (value) => ({ steps: [make(value)] })), ...SETTINGS];
const step = fc.tuple(fc.constantFrom(...STEPS), fc.constantFrom(...VALUES.flat())).map(([make, value]) => make(value));
const RUNS = { seed: 1, numRuns: Number(process.env.SCC_TEST_RUNS ?? 30) };

function inspector() {
  const { dir, write } = project({ 'site/a': 'a' });
  return async (parts, target, indent = 0) => {
    write('s.json', JSON.stringify({ ...BASE, ...parts }, null, indent));
    const { path } = await build('s.json', { cwd: dir, target, output: 'bundle', embedSecrets: true });
    fc.pre(path !== undefined);
    return examine(path);
  };
}

test.each(['node', 'sh'])('inspect passes every %s bundle that scc builds', async (target) => {
  const inspect = inspector();
  const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 5 }), async (steps) => {
    const inspection = await inspect({ steps }, target);
    expect(inspection).toMatchObject({ problems: [], isRebuilt: true });
    expect(renderInspection(inspection)).toContain('it holds no other code');
  });
  await fc.assert(property, RUNS);
});

test('each operation is among the steps', () => {
  const used = new Set(OPERATION_STEPS.map((make) => Object.keys(make('a'))[0]));
  expect([...used].sort()).toEqual(Object.keys(OPERATIONS).sort());
});

test.each(['node', 'sh'])('every kind of step builds for %s, and passes', async (target) => {
  const { dir, path } = project({
    'site/a': 'a',
    's.json': JSON.stringify({ ...BASE, steps: STEPS.map((make) => make('{name}')) }),
  });
  const built = await build('s.json', { cwd: dir, target, output: 'bundle', embedSecrets: true });
  expect(built.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { problems, isRebuilt, plan } = await examine(path('bundle'));
  expect({ problems, isRebuilt }).toEqual({ problems: [], isRebuilt: true });
  expect(plan.map((line) => line.trim())).toEqual(
    expect.arrayContaining(['line: {name}', 'parts: ^{name}=', 'validate: test "$1" != {name}']),
  );
});

const changedLines = (old, newer) => renderChanges(old, newer).match(/^[+-](?![+-]).*/gm) ?? [];
const withoutPlaces = ({ program }) => JSON.stringify(program, (key, value) => (key === 'at' ? undefined : value));

test('the diff is empty just when the programs are the same, and no change hides behind another', async () => {
  const inspect = inspector();
  const pair = fc.constantFrom(...VALUES).chain((alike) => fc.shuffledSubarray(alike, { minLength: 2, maxLength: 2 }));
  const property = fc.asyncProperty(fc.constantFrom(...PLACES), pair, async (place, [first, second]) => {
    const version = (value, last, indent) => {
      const { steps = [], ...settings } = place(value);
      return inspect({ ...settings, steps: [...steps, { print: last }] }, 'node', indent);
    };
    const [old, newer] = [await version(first, 'end'), await version(second, 'end', 1)];
    const isSame = withoutPlaces(old) === withoutPlaces(newer);
    expect(changedLines(old, newer).length === 0).toBe(isSame);
    const besideAnother = changedLines(old, await version(second, 'later')).filter((line) => !/end$|later$/.test(line));
    expect(besideAnother.length === 0).toBe(isSame);
  });
  await fc.assert(property, RUNS);
});

test.each([
  ['a login', (password) => ({ credentials: { password }, steps: [{ print: 'a' }] })],
  ['an operation', (hash) => ({ steps: [{ user: { name: 'app', password_hash: hash } }] })],
])('the diff shows that the secret of %s has changed, and not the secret', async (_, holding) => {
  const inspect = inspector();
  const [old, newer] = [await inspect(holding('first-word'), 'node'), await inspect(holding('second-word'), 'node')];
  expect(changedLines(old, newer).join('\n')).toMatch(/^-.*password.*secret 1.*\n\+.*password.*secret 2/);
  expect(renderChanges(old, newer) + renderInspection(old)).not.toContain('-word');
});
