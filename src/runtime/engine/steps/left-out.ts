import type { Step } from '../../../program/index.ts';
import type { Frame } from '../frame.ts';
import { skipped } from '../outcome.ts';
import { StepProgress } from './progress.ts';

/** Names the steps that a cleanup did not get to, since the operator now has to do their work. */
export function reportLeftOut(steps: Step[], frame: Frame): void {
  if (!frame.isCleanup || frame.replayed) return;
  for (const step of steps.filter(({ id }) => !frame.run.leftOut.has(id))) {
    const progress = new StepProgress(step, frame);
    const { label, source } = progress.ref;
    frame.run.log('warn', `the cleanup stopped, and left out "${label}" (${source})`, progress.ref);
    progress.finish(skipped('the cleanup stopped before it'));
  }
}
