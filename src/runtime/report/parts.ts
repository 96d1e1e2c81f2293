import type { StepRun } from '../events.ts';

/** A step with parts, such as a block or a fan-out, is counted through them. Its `on-fail`, `on_retry` and `finally` are no parts. */
export const isPart = (step: StepRun, parent: StepRun | undefined): boolean =>
  step.role === 'step' ||
  step.role === 'else' ||
  (step.role === 'handler' && parent?.action === 'steps') ||
  step.id === parent?.id;
