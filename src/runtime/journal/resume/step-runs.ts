import type { Step } from '../../../program/index.ts';
import { allSteps, expressionsIn } from '../../../program/walk.ts';
import type { VaryingExpressions } from '../varying.ts';
import { splitKey, startsOf } from './keys.ts';
import type { BodyRecord } from './read.ts';

export type RecordTest = (record: BodyRecord) => boolean;

/** A step on one host, in one iteration and attempt of those around it. */
export interface EarlierStepRun {
  step: Step;
  keySuffix: string;
}

/**
 * Gives the test for the records of these runs and of all inside them. Generated values are not among them, and nor is
 * what chose a run: a step that starts again is not skipped because half of its work has made its condition false.
 */
export function recordsOf(runs: EarlierStepRun[], { readings }: VaryingExpressions): RecordTest {
  const suffixesOf = new Map<Step, Set<string>>();
  for (const { step, keySuffix } of runs) suffixesOf.set(step, (suffixesOf.get(step) ?? new Set()).add(keySuffix));
  const owners = [...suffixesOf].map(([step, suffixes]) => {
    const { when, hosts, loop, ...own } = step;
    const ids = new Set([...allSteps([step])].map(({ id }) => id));
    return { suffixes, ids, numbers: new Set(expressionsIn([own]).map((expr) => readings.get(expr))) };
  });
  return ({ type, key }) => {
    if (type === 'drawn') return false;
    const { id, keySuffix } = splitKey(key);
    return owners.some(
      ({ suffixes, ids, numbers }) =>
        (type === 'seen' ? numbers.has(Number.parseInt(key, 10)) : ids.has(id)) &&
        startsOf(keySuffix).some((start) => suffixes.has(start)),
    );
  };
}
