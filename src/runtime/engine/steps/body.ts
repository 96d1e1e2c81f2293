import type { Block } from '../../../program/index.ts';
import { isAction } from '../../../program/walk.ts';
import type { Table } from '../../../values/value.ts';
import type { Frame } from '../frame.ts';
import { type Outcome, stopsRun } from '../outcome.ts';
import { runAction } from './action.ts';
import { runSteps } from './list.ts';
import { observeAction } from './observed.ts';
import { Outputs } from './outputs.ts';
import { runParallel } from './parallel.ts';
import type { StepProgress } from './progress.ts';

/** One attempt at what a step does. */
export async function runBody(progress: StepProgress, frame: Frame): Promise<Outcome> {
  const { body } = progress.step;
  if (isAction(body)) {
    const act = (here: Frame): Promise<Outcome> => observeAction(progress, here, () => runAction(body, progress, here));
    return frame.run.records ? frame.run.records.aroundAction(progress, frame, act) : act(frame);
  }
  progress.start();
  if (body.action === 'steps') return runBlock(body, frame);
  if (body.action === 'parallel')
    return frame.run.background?.aroundParallel(body, frame, runParallel) ?? runParallel(body, frame);

  const outcome = await (await import('./call.ts')).runCall(body, frame);
  const outputs = new Outputs(progress.step, frame);
  if (outcome.isValueUnknown || (stopsRun(outcome) && frame.run.performer.goesOnAfterFailure)) outputs.markUnknown();
  else if (!stopsRun(outcome)) await outputs.takeReturned(outcome.value);
  return { ...outcome, record: { outputs: outputs.values } };
}

/** Its outputs are those of its steps, which is how values leave an iteration. */
async function runBlock({ steps, sequence }: Block, outer: Frame): Promise<Outcome> {
  const outputs: Table = Object.create(null);
  const frame = sequence === undefined ? outer : { ...outer, env: outer.env.enclosed() };
  return { ...(await runSteps(steps, frame, outputs)), record: { outputs } };
}
