import type { Entry, Step } from './index.ts';
import { actionName, isAction } from './walk.ts';

/** Which part of its parent a step is. */
export type StepRole = 'step' | 'else' | 'on-retry' | 'on-fail' | 'finally';

export interface PlannedStep {
  id: string;
  label: string;
  action: string;
  role: StepRole;
  needs?: string[];
  children: PlannedStep[];
}

const planSteps = (steps: Step[] | undefined, role: StepRole): PlannedStep[] =>
  (steps ?? []).map((step) => ({
    id: step.id,
    label: step.label,
    action: actionName(step.body),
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
