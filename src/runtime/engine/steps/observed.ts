// Where steps and actions meet the run's observers and the earlier run, if it continues one.

import type { Step } from '../../../program/index.ts';
import type { Frame } from '../frame.ts';
import type { Outcome } from '../outcome.ts';
import type { StepProgress } from './progress.ts';

/** Wraps a whole step, or its run on one host or in one iteration. */
export async function observeStep(
  step: Step,
  frame: Frame,
  work: (frame: Frame) => Promise<Outcome>,
): Promise<Outcome> {
  const { observers, earlierRun } = frame.run;
  const replayed = frame.isInHandler ? undefined : (earlierRun?.replayStep(step, frame) ?? frame.replayed);
  if (replayed) {
    // It is still gone through, for the variables that later steps read.
    const outcome = await work({ ...frame, replayed });
    // A bypassed `environ` is performed, since later commands need its env, so its failure counts.
    if (replayed === 'bypassed' && step.body.action !== 'environ') return { ...outcome, status: 'skipped', faults: [] };
    return outcome.status === 'planned' ? { ...outcome, status: 'ok' } : outcome;
  }
  const outcome = await work(frame);
  for (const observer of observers) await observer.stepEnded?.(step, frame, outcome);
  return outcome;
}

/** Wraps one attempt at an action. */
export async function observeAction(
  progress: StepProgress,
  frame: Frame,
  work: () => Promise<Outcome>,
): Promise<Outcome> {
  const { step } = progress;
  const { observers, earlierRun } = frame.run;
  const replayed = frame.isInHandler ? undefined : earlierRun?.replayAction(step, frame);
  progress.replayed = replayed?.shownAs;
  if (replayed) return replayed.outcome ?? work();
  for (const observer of observers) await observer.actionBegins?.(step, frame);
  const outcome = await work();
  for (const observer of observers) await observer.actionEnded?.(step, frame, outcome);
  return outcome;
}
