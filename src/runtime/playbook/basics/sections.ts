// A playbook's plays, blocks and tasks, as the steps that the views know.

import type { Body, Span } from '../../../program/index.ts';
import type { Frame } from '../../engine/frame.ts';
import { type Outcome, succeeded } from '../../engine/outcome.ts';
import { StepProgress } from '../../engine/steps/progress.ts';
import type { PlaybookRun, PlayHost, TaskPlace } from './state.ts';

export interface StepHeading {
  id: string;
  label: string;
  at: Span;
  /** For a task. */
  module?: string;
}

/** `suffix` tells it from the other runs of this step. */
export function progressOf(whole: PlaybookRun, heading: StepHeading, frame: Frame, suffix: string): StepProgress {
  const { module, ...names } = heading;
  const body: Body =
    module === undefined ? { action: 'steps', steps: [] } : { action: 'operation', operation: module, fields: [] };
  const key = heading.id + suffix;
  const count = (whole.keyCounts.get(key) ?? 0) + 1;
  whole.keyCounts.set(key, count);
  return new StepProgress({ ...names, body }, { ...frame, keySuffix: count > 1 ? `${suffix}~${count}` : suffix });
}

/** Shows the work as the parts of one step, which ends as its hosts do. */
export async function inSection(
  heading: StepHeading,
  hosts: PlayHost[],
  outer: TaskPlace,
  work: (place: TaskPlace) => Promise<void>,
): Promise<void> {
  const changesOf = (): number => hosts.reduce((sum, { counts }) => sum + counts.changed, 0);
  const changesBefore = changesOf();
  const failuresBefore = hosts.map(({ failure }) => failure);
  const progress = progressOf(outer.batch.whole, heading, outer.frame, outer.items);
  progress.start();
  await work({ ...outer, frame: { ...outer.frame, parent: progress.ref, role: 'step' } });
  const faults = hosts.flatMap(({ failure }) => (failure && !failuresBefore.includes(failure) ? failure.faults : []));
  const outcome: Outcome = faults.length > 0 ? { status: 'failed', faults } : succeeded();
  progress.finish({ ...outcome, changed: changesOf() > changesBefore });
}
