import { expect, test } from 'vitest';
import { allSteps } from '../../src/program/walk.ts';
import { compiler } from './support.ts';

async function stepsOf(yaml) {
  const { program, diagnostics } = await compiler()(yaml);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return Object.fromEntries([...allSteps(program.entries[0].body.steps)].map((step) => [step.name, step]));
}

test('only the streams that something reads are kept', async () => {
  const steps = await stepsOf(`
    steps:
      - { name: none, local: a }
      - { name: out, local: a }
      - { name: whole, local: a }
      - { name: each, local: a, for_each: [1] }
      - { name: counted, local: a, for_each: [1] }
      - { name: passed, local: a, for_each: [1] }
      - { name: web, http: "GET http://localhost/" }
      - { name: tried, local: a, retry: { attempts: 2, when: result.stderr === "" } }
      - print: \${{ steps.none.exit_code }} \${{ steps.out.stdout }} \${{ toJson(steps.whole) }} \${{ steps.web.json.id }}
      - print: \${{ steps.each.results.filter(r => r.status === "ok").map(r => r.stderr).join() }}
      - print: \${{ steps.counted.results.length }}
      - { for_each: steps.passed.results, print: "\${{ item.stdout }}" }
  `);
  const kept = Object.values(steps).flatMap(({ name, keeps }) => (keeps ? `${name}: ${keeps}` : []));
  expect(kept).toEqual([
    'out: stdout',
    'whole: stdout,stderr',
    'each: stderr',
    'passed: stdout,stderr',
    'web: stdout',
    'tried: stderr',
  ]);
});

test('a step requires those whose values it cannot do without', async () => {
  const steps = await stepsOf(`
    steps:
      - { name: make, local: a, capture: x }
      - { name: plain, print: "{x} \${{ steps.make.stderr }}" }
      - { name: fallback, print: "{optional:x} \${{ steps.make.status }}" }
      - { name: tested, when: x !== undefined, print: "{x}" }
      - { name: status, when: steps.make.status === "ok", print: "{x}" }
  `);
  const from = [steps.make.id];
  expect(steps.plain.requires).toEqual([
    { name: 'x', from },
    { name: 'steps.make', from },
  ]);
  expect(Object.values(steps).filter(({ requires }) => requires)).toEqual([steps.plain]);
});

test('values made from a secret are marked', async () => {
  const steps = await stepsOf(`
    variables:
      required: { key: { secret: true } }
    steps:
      - { name: made, set: { header: "Key: {key}", size: "\${{ key.length }}", again: "{header}" } }
      - { name: called, sequence: sign, capture: signed }
    sequences:
      sign: { private: true, returns: "{base64:key}", steps: [{ print: signing }] }
  `);
  expect(steps.made.body.variables.map(({ secret }) => secret)).toEqual([true, undefined, true]);
  expect(steps.called.capture.secret).toBe(true);
});

test('a long scenario is still followed to its end', async () => {
  const steps = Array.from({ length: 300 }, (_, index) => [
    `  - { when: go, set: { v${index}: 1, last: 1 }, on-fail: [{ print: failed }] }`,
    `  - { when: go, print: "{v${index >> 1}} {last}" }`,
  ]);
  const yaml = `variables: { required: { go: { type: boolean } } }\nsteps:\n${steps.flat().join('\n')}\n  - print: "{last}"\n`;
  const { diagnostics } = await compiler()(yaml);
  expect(diagnostics.map(({ code, line }) => [code, line])).toEqual([['E510', 603]]);
});
