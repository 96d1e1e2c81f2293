import type { Step } from '../../../../program/index.ts';
import { childSteps } from '../../../../program/walk.ts';
import { namesSetBy } from '../../../program-queries.ts';
import { logWrite, store, withVariables } from '../names/bind.ts';
import { fanOutFields, recordFields, UNTYPED } from '../names/origins.ts';
import type { Write } from '../names/scope.ts';
import { type Place, spanOf } from '../place.ts';
import { writeRecord } from './record.ts';

type Reason = NonNullable<Write['foreseen']>;

/** Allows for all that a step may set before the walk gets to it: it is tried again, or runs alongside. */
export function foresee(step: Step, outer: Place, reason: Reason): void {
  const fields = step.hosts || step.loop ? fanOutFields() : recordFields(step);
  if (step.name !== undefined) {
    for (const status of ['failed', 'ok'] as const) writeRecord(step, status, fields, perhaps(outer), reason);
  }
  if (step.loop) return;
  const place = withVariables(step.hosts ? { ...outer, scope: outer.scope.forHost(new Map()) } : outer);
  for (const { name } of step.variables ?? []) place.scope.slots.set(name, []);
  foreseeInside(step, place, reason, childSteps(step));
}

/** The same for one attempt of a step. */
export function foreseeInside(step: Step, place: Place, reason: Reason, children = attemptSteps(step)): void {
  if (step.body.action === 'environ' && place.run) place.run.environChanges++;
  for (const { name, at, secret } of namesSetBy(step)) {
    const write = logWrite({ origins: [UNTYPED], secret }, at ?? step.at, perhaps(place), step);
    store(name, Object.assign(write, { foreseen: reason }), place);
  }
  const hidden = new Set(step.body.action === 'sequence' ? step.body.steps : []);
  for (const child of children) if (!hidden.has(child)) foresee(child, place, reason);
}

const attemptSteps = ({ body, retry }: Step): Step[] => [
  ...('steps' in body ? body.steps : []),
  ...(retry?.onRetry ?? []),
];

function perhaps(place: Place): Place {
  const { paths } = place.analysis;
  return paths.narrow(place, paths.logic.unknown(), { cause: 'first attempt', at: spanOf({}, place) });
}
