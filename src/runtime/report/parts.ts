import type { StepRun } from '../events.ts';

/** A step with parts, such as a block or a fan-out, is counted through them. A handler is no part of its step. */
export const isPart = (step: StepRun, parent: StepRun | undefined): boolean =>
  step.role === 'step' || step.role === 'else' || step.id === parent?.id;
