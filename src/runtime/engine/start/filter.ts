import { UsageError } from '../../errors.ts';
import type { Entry, Step } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { allSteps, isAction, topSteps } from '../../program/walk.ts';
import { nearest } from '../../values/nearest.ts';
import type { Run } from '../run-state.ts';

export const labelsOf = ({ name, tags = [], body }: Step): string[] => [
  ...(name === undefined ? [] : [name]),
  ...tags,
  ...('sequence' in body && body.sequence ? [body.sequence] : []),
];

/** The steps inside this one that are its work, not its cleanup. */
const innerWork = (step: Step): Step[] => [...(isAction(step.body) ? [] : step.body.steps), ...(step.else ?? [])];

function matcher(given: string[]): (step: Step) => boolean {
  const wanted = new Set(given.map(canonicalName));
  return (step) => labelsOf(step).some((label) => wanted.has(canonicalName(label)));
}

/** The ids of the steps that `--only` and `--skip` leave out, and which flag does. */
export function leftOutBy(entry: Entry, only: string[], skip: string[]): Map<string, string> {
  const leftOut = new Map<string, string>();
  const leaveOut = (step: Step, flag: string): void => {
    for (const { id } of allSteps([step])) leftOut.set(id, flag);
  };
  const isWanted = matcher(only);
  const holdsWanted = (step: Step): boolean => isWanted(step) || innerWork(step).some(holdsWanted);
  const narrow = (step: Step): void => {
    if (!holdsWanted(step)) leaveOut(step, '--only');
    else if (!isWanted(step)) innerWork(step).forEach(narrow);
  };
  if (only.length > 0) entry.body.steps.forEach(narrow);
  for (const step of [...allSteps(topSteps(entry))].filter(matcher(skip))) leaveOut(step, '--skip');
  return leftOut;
}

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
