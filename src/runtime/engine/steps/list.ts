import type { Loop, Step } from '../../../program/index.ts';
import type { Table } from '../../../values/value.ts';
import type { Frame } from '../frame.ts';
import { combine, failed, type Outcome, skipped, stopsRun } from '../outcome.ts';
import { stepKey } from '../position.ts';
import { callsForRollback } from '../records.ts';
import { reportLeftOut } from './left-out.ts';
import { runLoop } from './loop.ts';
import { StepProgress } from './progress.ts';
import { runSingle } from './single.ts';

/** Runs steps in order until one stops the run. */
export function runSteps(steps: Step[], frame: Frame, outputs?: Table): Promise<Outcome> {
  const work = (here: Frame): Promise<Outcome> => runInOrder(steps, here, outputs);
  return frame.run.background?.aroundList(steps, frame, work) ?? work(frame);
}

async function runInOrder(steps: Step[], frame: Frame, outputs?: Table): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  const settledAt = frame.run.ahead?.along((index) => [steps[index], frame]);
  for (const [index, step] of steps.entries()) {
    const waiting = frame.party?.awaitOthers(step, frame);
    if (waiting) await waiting;
    const here = settledAt ? { ...frame, settled: await settledAt(index) } : frame;
    const isStopped = frame.signal.aborted;
    const outcome = isStopped ? failed(frame.signal.reason, frame.parent) : await runStep(step, here);
    if (outputs) Object.assign(outputs, outcome.record?.outputs);
    // Only the verdict is kept, so that the output of finished steps can be freed.
    outcomes.push({ ...outcome, record: undefined });
    const goesOn = frame.run.performer.goesOnAfterFailure && outcome.exit === undefined && !frame.signal.aborted;
    if (!stopsRun(outcome) || goesOn) continue;
    if (outcome.faults.length > 0) reportLeftOut(steps.slice(isStopped ? index : index + 1), frame);
    break;
  }
  return combine(outcomes);
}

export async function runStep(step: Step, frame: Frame): Promise<Outcome> {
  const flag = frame.run.leftOut.get(step.id);
  if (flag) {
    const outcome = skipped(`left out by ${flag}`);
    new StepProgress(step, frame).finish(outcome);
    return outcome;
  }
  const runHere = (here: Frame): Promise<Outcome> =>
    step.once && here.party ? here.party.runOnce(step, here, runOnOneHost) : runOnOneHost(step, here);
  return step.hosts ? (await import('./fan-out.ts')).runOnHosts(step, step.hosts, frame, runHere) : runHere(frame);
}

const runOnOneHost = (step: Step, frame: Frame): Promise<Outcome> =>
  step.loop ? runWholeLoop(step, step.loop, frame) : runSingle(step, frame);

async function runWholeLoop(step: Step, loop: Loop, frame: Frame): Promise<Outcome> {
  const outcome = await runLoop(step, loop, frame);
  if (step.rollback && callsForRollback(outcome)) await frame.run.records?.rollBack(stepKey(step, frame), frame);
  return outcome;
}
