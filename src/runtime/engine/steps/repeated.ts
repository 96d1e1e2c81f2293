import type { Step } from '../../../program/index.ts';
import type { Table } from '../../../values/value.ts';
import type { Frame } from '../frame.ts';
import { combine, failed, type Outcome, recordOf, skipped } from '../outcome.ts';
import { observeStep } from './observed.ts';
import { StepProgress } from './progress.ts';

/** A step's run on one host, or in one iteration. It has no outcome when it was never started. */
export interface Repetition {
  /** Its `host` or `item`. */
  identity: Table;
  outcome?: Outcome;
}

/** Reports a step with `hosts` or a loop as one whole, with its `results` in input order. */
export const runRepeated = (
  step: Step,
  outer: Frame,
  work: (inner: Frame) => Promise<Repetition[]>,
): Promise<Outcome> => observeStep(step, outer, (frame) => runWhole(step, frame, work));

async function runWhole(step: Step, frame: Frame, work: (inner: Frame) => Promise<Repetition[]>): Promise<Outcome> {
  const progress = new StepProgress(step, frame);
  const inner: Frame = { ...frame, parent: progress.ref };
  progress.start();
  let repetitions: Repetition[];
  try {
    repetitions = await work(inner);
  } catch (error) {
    const outcome = { ...failed(error, progress.ref), record: { results: [] } };
    // It never began: there is no item or host for its cleanup to read.
    progress.finish(outcome);
    return outcome;
  }
  const outcomes = repetitions.flatMap(({ outcome }) => outcome ?? []);
  if (outcomes.length < repetitions.length && frame.signal.aborted)
    outcomes.push(failed(frame.signal.reason, progress.ref));
  const whole = combine(outcomes);
  const firstFailed = outcomes.find(({ status }) => status === 'failed');
  const results = repetitions.map(({ identity, outcome }) => ({ ...recordOf(outcome ?? skipped('')), ...identity }));
  const isSkipped = outcomes.every(({ status }) => status === 'skipped');
  const outcome: Outcome = {
    ...whole,
    status: firstFailed ? 'failed' : isSkipped ? 'skipped' : whole.status,
    reason: isSkipped ? 'it had nothing to run' : undefined,
    record: { results, exit_code: firstFailed ? recordOf(firstFailed).exit_code : 0 },
  };
  progress.finish(outcome, firstFailed && whole.faults.length === 0);
  return outcome;
}
