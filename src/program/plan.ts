import type { Step } from './index.ts';
import { actionName, isAction } from './walk.ts';

/** Which part of its parent a step is. */
export type StepRole = 'step' | 'else' | 'on-retry' | 'handler' | 'undo' | 'on-fail' | 'finally';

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
    children: planOf(step),
  }));

/** The outline of what an entry point or a step holds, for views to draw before anything runs. */
export const planOf = (
  parent: Pick<Step, 'body' | 'else' | 'retry' | 'handlers' | 'undo' | 'onFail' | 'finally'>,
): PlannedStep[] => [
  ...planSteps(isAction(parent.body) ? [] : parent.body.steps, 'step'),
  ...planSteps(parent.else, 'else'),
  ...planSteps(parent.retry?.onRetry, 'on-retry'),
  ...planSteps(parent.handlers, 'handler'),
  ...planSteps(parent.undo, 'undo'),
  ...planSteps(parent.onFail, 'on-fail'),
  ...planSteps(parent.finally, 'finally'),
];
