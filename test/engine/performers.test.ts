import { readdirSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apply } from '../../src/runtime/performers/apply.ts';
import { check } from '../../src/runtime/performers/check.ts';
import { plan } from '../../src/runtime/performers/plan.ts';
import { runProgram } from '../../src/runtime/run.ts';
import { compiled } from './support.ts';

const HERE = 'server: { transport: local }\n';

/** `steps` tells how each named step ended. */
async function run(yaml, performer, files) {
  const scenario = await compiled(HERE + yaml, files);
  const result = await runProgram(scenario.program, scenario.options, performer);
  const named = scenario.events.filter(({ type, step }) => type === 'step_finished' && step.name);
  const steps = Object.fromEntries(named.map(({ step, status, changed }) => [step.name, changed ? 'changed' : status]));
  const printed = scenario.events.flatMap(({ type, data }) => (type === 'output' ? `${data}` : [])).join('');
  return { ...scenario, ...result, steps, printed };
}

const MIXED = `
steps:
  - { name: values, set: { folder: made } }
  - { name: missing, file: { path: "{folder}", state: directory } }
  - { name: present, file: { path: kept, state: file } }
  - { name: command, remote: touch touched }
  - { name: written, write: { content: text, destination: written } }
  - { name: said, print: "\${{ steps.missing.changed }}" }
`;

test.for([
  ['apply', apply, ['ok', 'changed', 'ok', 'ok', 'changed', 'ok'], ['made', 'touched', 'written']],
  ['check', check, ['ok', 'changed', 'ok', 'planned', 'changed', 'ok'], []],
  ['plan', plan, ['ok', 'planned', 'planned', 'planned', 'planned', 'planned'], []],
])('what becomes of each action under %s', async ([, performer, statuses, made]) => {
  const { steps, dir, errors } = await run(MIXED, performer, { kept: '' });
  expect(errors).toEqual([]);
  expect(Object.values(steps)).toEqual(statuses);
  expect(readdirSync(dir).sort()).toEqual(['kept', 's.yaml', ...made].sort());
});

test('a check gives later steps what an operation found', async () => {
  expect((await run(MIXED, check, { kept: '' })).printed).toBe('true\n');
});

test('a check goes on after a failure, with no retry and no on-fail, and ends at an exit as the run would', async () => {
  const { steps, status, events } = await run(
    `
steps:
  - name: wrong
    file: { path: kept, state: directory }
    retry: { attempts: 3 }
    on-fail: [{ name: rescue, print: rescued }]
    finally: [{ name: tidy, print: tidied }]
  - { name: leave, exit: 0, when: "\${{ exists('kept') }}" }
  - { name: last, file: { path: other, state: file } }
`,
    check,
    { kept: '' },
  );
  expect(steps).toEqual({ wrong: 'failed', tidy: 'ok', leave: 'ok' });
  expect([status, events.filter(({ type }) => type === 'retry')]).toEqual(['failed', []]);
});

test.for([
  'file: { path: "releases/{release}", state: directory }',
  'file: { path: current, state: directory }, cwd: "{release}"',
  'file: { path: current, state: directory }, env: { RELEASE: "{release}" }',
  'file: { path: current, state: directory }, when: "${{ release == \'1\' }}"',
  'file: { path: current, state: directory }, hosts: "{release}"',
  'assert: "${{ release == \'1\' }}"',
  'print: "release {release}"',
])('a check passes over what rests on a value that it does not know: %s', async (step) => {
  const yaml = `hosts: { a: { transport: local } }\nsteps: [{ local: echo 1, capture: release }, { name: later, ${step} }]`;
  const { steps, errors, printed } = await run(yaml, check);
  expect([steps, errors, printed]).toEqual([{ later: 'planned' }, [], '']);
});

test('a check takes no lock and keeps no journal', async () => {
  const yaml = 'lock: { name: "{nothing}" }\nvariables: { defined: { nothing: "${{ readFile(\'none\') }}" } }\n';
  const failing = `${yaml}steps: [{ assert: "\${{ exists('none') }}" }]`;
  const applied = await run(failing, apply);
  const checked = await run(failing, check);
  // Only a run that takes the lock works out its name.
  expect([applied.errors[0].message, applied.resume]).toEqual([expect.stringMatching(/none/), { needsFrom: false }]);
  expect(applied.errors[0].step).toBeUndefined();
  expect([checked.errors[0].message, checked.resume]).toEqual([expect.stringMatching(/^assertion failed/), undefined]);
  expect(statSync(`${checked.home}/.local`, { throwIfNoEntry: false })).toBeUndefined();
});

test('a check visits hosts at once, and a plan one after the other', async () => {
  const yaml = `
hosts: { a: { transport: local }, b: { transport: local } }
steps: [{ hosts: all, file: { path: made, state: directory } }]`;
  const order = async (performer) =>
    (await run(yaml, performer)).events.flatMap(({ type, step }) =>
      type.startsWith('step_') && step.host ? type : [],
    );
  expect(await order(check)).toEqual(['step_started', 'step_started', 'step_finished', 'step_finished']);
  expect(await order(plan)).toEqual(['step_started', 'step_finished', 'step_started', 'step_finished']);
});
