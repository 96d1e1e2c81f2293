// Changes that a dry run or a check has left unmade, and the steps that depend on them.

import type { Action } from '../../../program/index.ts';
import { runsOnHost } from '../../../program/walk.ts';
import { actingHost, type Frame } from '../frame.ts';
import type { StepProgress } from './progress.ts';

export function notePendingChange(action: Action, frame: Frame): void {
  frame.run.hasUnmadeChanges = true;
  if (runsOnHost(action)) actingHost(frame).hasPendingChange = true;
}

/** Whether the place where the action acts may not be as a real run would find it. */
export const followsPendingChange = (action: Action, frame: Frame): boolean =>
  runsOnHost(action) ? actingHost(frame).hasPendingChange === true : frame.run.hasUnmadeChanges;

/** A dry run passes over everything, so only a run that looks at hosts says when it does. */
export function tellPassedOver(
  detail: string | undefined,
  restsOnUnknown: boolean,
  progress: StepProgress,
  frame: Frame,
): void {
  if (!frame.run.performer.contactsMachines || frame.replayed) return;
  const why = restsOnUnknown ? 'depends on an earlier change' : `would run${progress.onDelegate}`;
  progress.cannotForesee(`${why}: ${detail ?? progress.ref.label}`);
}
