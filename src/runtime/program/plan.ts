import type { PlannedStep, StepRole } from '../events.ts';
import type { Entry, Step } from './index.ts';
import { isAction } from './walk.ts';

const planSteps = (steps: Step[] | undefined, role: StepRole): PlannedStep[] =>
  (steps ?? []).map((step) => ({
    id: step.id,
    label: step.label,
    action: step.body.action,
    role,
    needs: step.needs,
    children: [
      ...planSteps(isAction(step.body) ? [] : step.body.steps, 'step'),
      ...planSteps(step.else, 'else'),
      ...planSteps(step.retry?.onRetry, 'on-retry'),
      ...planSteps(step.onFail, 'on-fail'),
      ...planSteps(step.finally, 'finally'),
    ],
  }));

/** The outline of an entry point, for views to draw before anything runs. */
export const planOf = (entry: Entry): PlannedStep[] => [
  ...planSteps(entry.body.steps, 'step'),
  ...planSteps(entry.onFail, 'on-fail'),
  ...planSteps(entry.finally, 'finally'),
];
