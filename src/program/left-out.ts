import type { Entry, Step } from './index.ts';
import { canonicalName } from './name.ts';
import { allSteps, isAction, stepsIn } from './walk.ts';

export const labelsOf = ({ name, tags = [], body }: Step): string[] => [
  ...(name === undefined ? [] : [name]),
  ...tags,
  ...('sequence' in body && body.sequence ? [body.sequence] : []),
];

/** The steps inside this one that are its work, not its cleanup. */
const innerWork = (step: Step): Step[] => [...(isAction(step.body) ? [] : step.body.steps), ...(step.else ?? [])];

export function matcher(given: string[]): (step: Step) => boolean {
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
  for (const step of stepsIn(entry).filter(matcher(skip))) leaveOut(step, '--skip');
  return leftOut;
}
