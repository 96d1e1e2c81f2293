import type { Block } from '../../program/index.ts';
import { isAction } from '../../program/walk.ts';
import type { Table } from '../../values/value.ts';
import { runAction } from './action.ts';
import type { Frame } from './frame.ts';
import { type Outcome, stopsRun } from './outcome.ts';
import { Outputs } from './outputs.ts';
import type { Progress } from './progress.ts';
import { runSteps } from './steps.ts';

/** One attempt at what a step does. */
export async function runBody(progress: Progress, frame: Frame): Promise<Outcome> {
  const { body } = progress.step;
  if (isAction(body)) {
    const { journal, replay } = frame.run;
    const perform = (): Promise<Outcome> => runAction(body, progress, frame);
    progress.past = undefined;
    return replay?.replayAction(progress, frame, perform) ?? journal.action(progress.step, frame, perform);
  }
  progress.start();
  if (body.action === 'steps') return runBlock(body, frame);
  if (body.action === 'parallel') return (await import('./parallel.ts')).runParallel(body, frame);

  const outcome = await (await import('./call.ts')).runCall(body, frame);
  const outputs = new Outputs(progress.step, frame);
  if (outcome.isValueUnknown || (stopsRun(outcome) && frame.run.options.dryRun)) outputs.markUnknown();
  else if (!stopsRun(outcome)) outputs.takeReturned(outcome.value);
  return { ...outcome, record: { outputs: outputs.values } };
}

/** Its outputs are those of its steps, which is how values leave an iteration. */
async function runBlock({ steps, sequence }: Block, outer: Frame): Promise<Outcome> {
  const outputs: Table = Object.create(null);
  const frame = sequence === undefined ? outer : { ...outer, env: outer.env.enclosed() };
  return { ...(await runSteps(steps, frame, outputs)), record: { outputs } };
}
