import { expect, test } from 'vitest';
import { prepareAction } from '../../src/runtime/actions/index.ts';
import { ActiveRun } from '../../src/runtime/engine/active-run.ts';
import { endingOf, finishRun } from '../../src/runtime/engine/finish.ts';
import { prepareRun } from '../../src/runtime/engine/start/prepare.ts';
import { runEntry } from '../../src/runtime/engine/steps/entry.ts';
import { openReplay } from '../../src/runtime/journal/resume/index.ts';
import { apply } from '../../src/runtime/performers/apply.ts';
import { runProgram } from '../../src/runtime/run.ts';
import { compiled } from '../engine/support.ts';

/** Filling in a template catches a missing value itself, so this `print` reads its variable past that. */
const withCarelessPrint = async (action, context) =>
  action.action === 'print'
    ? { perform: async () => ({ fields: { stdout: context.values.variable('number') } }) }
    : prepareAction(action, context);

test('in a resumed run, an unknown value that escapes an action fails its step', async () => {
  const { program, options, read } = await compiled(`
    steps:
      - for_each: [1, 2]
        steps:
          - local: test {item} = 1
          - { local: "echo {item}", capture: number }
          - { name: use, print: anything }
          - local: echo after {item} >> log
  `);
  await runProgram(program, options);

  const run = new ActiveRun(program, options, apply, withCarelessPrint);
  const { entry, frame } = await prepareRun(run, (chosen) => openReplay(chosen, run, { resume: true, from: 'use' }));
  const { status, errors } = await finishRun(run, endingOf(await runEntry(entry, frame)));
  expect([status, errors[0]?.message]).toEqual(['failed', 'the earlier run left no value of number']);
  expect(read('log')).toBe('after 1\nafter 1\n');
});
