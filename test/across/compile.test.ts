import { expect, test } from 'vitest';
import { compiler, HOSTS, INPUTS } from '../flow/support.ts';

const RUN = 'remote: "true"';
const READ = '{ print: "{x}" }';

async function errorsOf(steps, more = '') {
  const { diagnostics } = await compiler()(`${INPUTS}${HOSTS}steps: [${steps}]\n${more}`);
  return diagnostics.filter(({ code }) => code.startsWith('E'));
}

test.each([
  [`{ once: true, print: a }`, '{ once', '`once` has no effect here'],
  [`{ delegate: db, steps: [{ print: a }] }`, 'db', '`delegate` has no effect here'],
  [`{ hosts: web, delegate: db, local: "true" }`, 'delegate', '`delegate` has no effect here'],
  [`{ hosts: web, delegate: dbb, ${RUN} }`, 'dbb', 'no host or tag matches `dbb`'],
  [`{ hosts: web, delegate: db, remote: "ls {data}" }`, '{data}', 'data'],
  [`{ hosts: web, once: true, environ: { set: { A: b } } }`, 'once', '`once` has no effect here'],
  [`{ lockstep: true, steps: [{ print: a }] }`, 'lockstep', '`lockstep` has no effect here'],
  [`{ hosts: web, lockstep: true, ${RUN} }`, 'lockstep', '`lockstep` has no effect here'],
  [`{ hosts: web, lockstep: true, delegate: db, steps: [{ ${RUN} }] }`, 'delegate', '`lockstep`'],
  [`{ hosts: web, batch: [], ${RUN} }`, '[]', '`batch` is an empty list'],
  [`{ hosts: web, batch: [1, 0], ${RUN} }`, '0]', '`batch` must be at least 1'],
  [`{ hosts: web, batch: [1, 200%], ${RUN} }`, '200%', 'from 1 to 100'],
  [`{ hosts: web, batch: [1, [2]], ${RUN} }`, '[2]', 'list'],
])('%s is refused at its place', async (step, place, message) => {
  const errors = await errorsOf(step);
  expect(errors.map((error) => error.message)).toEqual([expect.stringContaining(message)]);
  expect(`steps: [${step}]`.slice(errors[0].column - 1).slice(0, place.length)).toBe(place);
});

test('a sequence may have `once` and `delegate` if it is used under `hosts`', async () => {
  const sequences = `sequences: { drain: [{ once: true, delegate: db, ${RUN} }] }`;
  expect(await errorsOf('{ hosts: web, sequence: drain }', sequences)).toEqual([]);
});

const once = (inner, after = READ) => `{ hosts: web, steps: [{ once: true, ${inner} }, ${after}] }`;
const ON_W1 = `when: 'host.name === "w1"'`;

test.each([
  once(`${RUN}, capture: x`),
  once(`${ON_W1}, set: { x: v }`, `{ ${ON_W1}, steps: [${READ}] }`),
  once(`steps: [{ ${ON_W1}, set: { x: v }, else: [{ set: { x: w } }] }]`),
  once(`parallel: [{ set: { x: v } }, { set: { y: v } }]`),
  once(`steps: [{ name: s, ${RUN} }]`, '{ print: "${{ steps.s.stdout }}" }'),
  once(`name: s, ${RUN}, capture: x, allow_failure: true`, `{ when: 'steps.s.status === "ok"', steps: [${READ}] }`),
])('what the first host is sure to set is there for all: %s', async (steps) => {
  expect(await errorsOf(steps)).toEqual([]);
});

// Each is sound without `once`, where the host that reads is the one that has run the step.
test.each([
  once(`steps: [{ ${ON_W1}, set: { x: v } }]`, `{ ${ON_W1}, steps: [${READ}] }`),
  once(`steps: [{ hosts: db, set: { x: v } }]`, `{ hosts: db, steps: [${READ}] }`),
  once(`assert: 'host.name === "w1"'`, `{ ${ON_W1}, set: { x: v } }, ${READ}`),
  once(
    `set: { isFirst: '\${{ host.name === "w1" }}' }`,
    `{ ${ON_W1}, set: { x: v } }, { when: isFirst, steps: [${READ}] }`,
  ),
  once(`${RUN}, retry: { until: 'host.name === "w1"' }`, `{ ${ON_W1}, set: { x: v } }, ${READ}`),
])("the first host's conditions prove nothing of the others: %s", async (steps) => {
  expect(await errorsOf(steps.replace('once: true, ', ''))).toEqual([]);
  expect((await errorsOf(steps)).map(({ message }) => message)).toEqual([expect.stringContaining('`x`')]);
});
