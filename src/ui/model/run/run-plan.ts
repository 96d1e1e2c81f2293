// A playbook's plan is only an outline. Its run adds the gathering of facts, handlers and what includes bring.

import type { PlannedStep } from '../../../program/plan.ts';
import type { RunState } from './run-state.ts';

const MOST_NAMES = 3;

/** The plan with every step that has begun, each after the one that began before it, and with its names filled in. */
export function planAsRun({ plan, steps }: Pick<RunState, 'plan' | 'steps'>): PlannedStep[] {
  const byId = new Map<string, PlannedStep>();
  const copy = (step: PlannedStep): PlannedStep => {
    const own = { ...step, children: step.children.map(copy) };
    byId.set(own.id, own);
    return own;
  };
  const top = plan.map(copy);
  const latestIn = new Map<PlannedStep[], PlannedStep>();
  // Hosts may each include another file, whose tasks then have the same ids.
  const names = new Map<PlannedStep, Set<string>>();
  for (const { id, label, action, role, parent } of steps.values()) {
    const parentId = steps.get(parent ?? '')?.id;
    if (parentId === id) continue;
    const siblings = byId.get(parentId ?? '')?.children ?? top;
    let step = byId.get(id);
    if (!step) {
      step = copy({ id, label, action, role, children: [] });
      siblings.splice(siblings.indexOf(latestIn.get(siblings) as PlannedStep) + 1, 0, step);
    }
    latestIn.set(siblings, step);
    names.set(step, (names.get(step) ?? new Set<string>()).add(label));
  }
  for (const [step, labels] of names)
    step.label = [...labels].slice(0, MOST_NAMES).join(' / ') + (labels.size > MOST_NAMES ? ' / …' : '');
  return top;
}
