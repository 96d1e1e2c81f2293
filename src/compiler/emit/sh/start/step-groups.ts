import type { Step } from '../../../../program/index.ts';
import { append } from '../../../append.ts';

/** For each step inside a sequence, the step that runs the nearest one. */
export type SequenceCallers = Map<Step, Step | undefined>;

/**
 * The ids of these steps, in the form that `any_kept` takes. A group has a list of ids for each level of sequences,
 * so the steps of a sequence are named once however often it is used.
 */
export function groupsOf(steps: Step[], callers: SequenceCallers): string[][] {
  const idsByCaller = new Map<Step | undefined, string[]>();
  for (const step of new Set(steps)) {
    const caller = callers.get(step);
    append(idsByCaller, caller, caller ? step.id.slice(caller.id.length + 1) : step.id);
  }
  const callersByIds = new Map<string, Step[]>();
  for (const [caller, ids] of idsByCaller) if (caller) append(callersByIds, ids.join(' '), caller);
  const outermost = idsByCaller.get(undefined);
  return [
    ...(outermost ? [[outermost.join(' ')]] : []),
    ...[...callersByIds].flatMap(([ids, alike]) => groupsOf(alike, callers).map((levels) => [...levels, ids])),
  ];
}
