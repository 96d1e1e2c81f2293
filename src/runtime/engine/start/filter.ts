import type { Entry, Step } from '../../../program/index.ts';
import { labelsOf, leftOutBy, matcher } from '../../../program/left-out.ts';
import { allSteps, topSteps } from '../../../program/walk.ts';
import { UsageError } from '../../../values/errors.ts';
import { nearest } from '../../../values/nearest.ts';
import type { Run } from '../frame.ts';

/** Fills `run.leftOut`, and gives the reasons why the rest cannot run. */
export function applyFilters(entry: Entry, run: Run): UsageError[] {
  const { only = [], skip = [] } = run.options;
  if (only.length + skip.length === 0) return [];
  const steps = [...allSteps(topSteps(entry))];
  const known = new Set(steps.flatMap(labelsOf));
  for (const [id, flag] of leftOutBy(entry, only, skip)) run.leftOut.set(id, flag);

  const unknown = [...only, ...skip].filter((label) => !steps.some(matcher([label])));
  if (unknown.length === 0) return unmetNeeds(steps, run.leftOut);
  return unknown.map((label) => {
    const near = nearest(label, known);
    return new UsageError(
      `no step has the name or tag "${label}"`,
      near ? `did you mean "${near}"?` : '--list shows the steps',
    );
  });
}

function unmetNeeds(steps: Step[], leftOut: Map<string, string>): UsageError[] {
  const byId = new Map(steps.map((step) => [step.id, step]));
  return steps
    .filter(({ id }) => !leftOut.has(id))
    .flatMap(({ label, requires = [] }) =>
      requires.flatMap(({ name, from }) => {
        const missing = from.find((id) => leftOut.has(id));
        if (missing === undefined) return [];
        const giver = byId.get(missing)?.label;
        const message = `"${label}" needs ${name} from "${giver}", which ${leftOut.get(missing)} leaves out`;
        return [new UsageError(message, 'keep both steps, or leave out both')];
      }),
    );
}
