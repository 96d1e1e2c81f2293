import { expect, test } from 'vitest';
import { prepareAction } from '../../src/runtime/actions/index.ts';
import { ActiveRun } from '../../src/runtime/engine/active-run.ts';
import { endingOf, finishRun } from '../../src/runtime/engine/finish.ts';
import { stepKey } from '../../src/runtime/engine/position.ts';
import { prepareRun } from '../../src/runtime/engine/start/prepare.ts';
import { runEntry } from '../../src/runtime/engine/steps/entry.ts';
import { apply } from '../../src/runtime/performers/apply.ts';
import { compiled } from './support.ts';

/** The engine alone, with no journal. */
async function observed({ program, options }, observer) {
  const run = new ActiveRun(program, options, apply, prepareAction);
  run.observers.push(observer);
  const { entry, frame } = await prepareRun(run);
  return finishRun(run, endingOf(await runEntry(entry, frame)));
}

test('an observer hears of steps, attempts, cleanups and generated values, in order', async () => {
  const scenario = await compiled(`
    steps:
      - { set: { id: "\${{ uuid() }}" }, for_each: [a] }
      - { local: "false", retry: { attempts: 2 }, finally: [{ print: bye }] }
  `);
  const heard = [];
  const note = (what) => (step, position, outcome) =>
    void heard.push([what, stepKey(step, position), outcome?.status].join(' ').trim());
  await observed(scenario, {
    stepEnded: note('step ended'),
    actionBegins: note('action'),
    actionEnded: note('action ended'),
    attemptRetried: note('retried'),
    cleanupBegins: (role, { parent }) => heard.push(`${role} of ${parent.key}`),
    valueGenerated: ({ call, count }) => heard.push(`${call.name} ${count}`),
  });
  expect(heard).toMatchInlineSnapshot(`
    [
      "action 1[0]",
      "uuid 1",
      "action ended 1[0] ok",
      "step ended 1[0] ok",
      "step ended 1 ok",
      "action 2",
      "action ended 2 failed",
      "retried 2",
      "action 2~2#2",
      "action ended 2~2#2 failed",
      "finally of 2",
      "action 2.finally.1",
      "action ended 2.finally.1 ok",
      "step ended 2.finally.1 ok",
      "step ended 2 failed",
    ]
  `);
});

test('the engine waits for an observer before an action, and before the next step', async () => {
  const scenario = await compiled('steps: [{ local: echo one >> log }, { local: echo two >> log }]', { log: '' });
  const later = (text) => async () => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    scenario.write('log', `${scenario.read('log')}${text}\n`);
  };
  await observed(scenario, { actionBegins: later('before'), stepEnded: later('after') });
  expect(scenario.read('log')).toBe('before\none\nafter\nbefore\ntwo\nafter\n');
});
