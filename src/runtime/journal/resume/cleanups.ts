// What an `on-fail` or `finally` that has run means for the work before it.

import type { Entry } from '../../../program/index.ts';
import { allSteps } from '../../../program/walk.ts';
import type { CleanupRecord } from '../records.ts';
import type { History } from './history.ts';
import { splitKey } from './keys.ts';
import type { EarlierStepRun } from './step-runs.ts';

export type StepCleanup = CleanupRecord & EarlierStepRun;

/** The first handler of each run of a step, leaving out attempts that another has taken the place of. */
export function stepCleanupsIn(history: History): StepCleanup[] {
  return [...history.cleanups.values()].flatMap((record) => {
    const { id, keySuffix } = splitKey(record.key);
    const step = history.steps.get(id);
    return step && !history.isInSpentAttempt(record.key) ? { ...record, step, keySuffix } : [];
  });
}

/** The hosts that the entry point's own `on-fail` has worked on. None counts as done, since that may have been a rollback. */
export function hostsOfLastOnFail(entry: Entry, history: History): Set<string> {
  const handlerIds = new Set([...allSteps(entry.onFail ?? [])].map(({ id }) => id));
  const begun = [...history.ended.keys(), ...history.cutOff].map(splitKey);
  return new Set(begun.flatMap(({ id, keySuffix }) => (handlerIds.has(id) ? history.hostsIn(keySuffix) : [])));
}
