import type { Step } from '../../../../program/index.ts';
import { childSteps } from '../../../../program/walk.ts';
import { namesSetBy } from '../../../program-queries.ts';
import { fanOutFields, recordFields, UNTYPED } from '../names/origins.ts';
import { logWrite, store, withVariables } from '../names/writes.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import type { Write } from '../state/scope.ts';
import { writeRecord } from './record.ts';

// The walk meets each step once, in the order of the file. A retry and a `parallel` can run a step before the walk
// gets to it, so all that such a step sets is first logged as something that may have happened.

type Assumption = NonNullable<Write['assumedFor']>;

export function assumeRunsAlongside(step: Step, place: FlowPlace): void {
  assumeStep(step, place, 'branch');
}

export function assumeEarlierAttempt(step: Step, place: FlowPlace): void {
  const children = [...('steps' in step.body ? step.body.steps : []), ...(step.retry?.onRetry ?? [])];
  assumeWrites(step, place, 'attempt', children);
}

function assumeStep(step: Step, outer: FlowPlace, reason: Assumption): void {
  const fields = step.hosts || step.loop ? fanOutFields() : recordFields(step);
  if (step.name !== undefined) {
    for (const status of ['failed', 'ok'] as const) writeRecord(step, status, fields, onSomePaths(outer), reason);
  }
  if (step.loop) return;
  const place = withVariables(step.hosts ? { ...outer, scope: outer.scope.forHost(new Map()) } : outer);
  for (const { name } of step.variables ?? []) place.scope.writes.set(name, []);
  assumeWrites(step, place, reason, childSteps(step));
}

function assumeWrites(step: Step, place: FlowPlace, reason: Assumption, children: Step[]): void {
  if (step.body.action === 'environ' && place.run) place.run.environChanges++;
  for (const { name, at, secret } of namesSetBy(step)) {
    const write = logWrite({ origins: [UNTYPED], secret }, at ?? step.at, onSomePaths(place), step);
    store(name, Object.assign(write, { assumedFor: reason }), place);
  }
  // What a called sequence sets stays in its own scope.
  const hidden = new Set(step.body.action === 'sequence' ? step.body.steps : []);
  for (const child of children) if (!hidden.has(child)) assumeStep(child, place, reason);
}

function onSomePaths(place: FlowPlace): FlowPlace {
  const { paths } = place.analysis;
  return paths.narrow(place, paths.logic.unknown(), { cause: 'first attempt', at: spanOf({}, place) });
}
