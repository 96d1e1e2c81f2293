import type { Span, Step } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import { race } from '../../../diagnostics/catalogue/flow.ts';
import { concurrentBranches } from '../paths/branches.ts';
import { ALWAYS } from '../paths/logic.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { FlowScope, isVariableKey, type ValueFacts, type Write } from '../state/scope.ts';
import type { DeclarationKind } from '../state/unused-names.ts';
import { noteWrite } from './log.ts';

/** A write is compared with only so many earlier ones, to take a bounded time. */
const MOST_RACE_CANDIDATES = 64;

/** The same place with a scope of its own for names that end with it. */
export const withVariables = (place: FlowPlace): FlowPlace => ({
  ...place,
  scope: new FlowScope('variables', place.scope),
});

/** Gives a name its value from the start of the innermost scope. With `as`, it is expected to be used. */
export function declare(
  { name, at }: { name: string; at?: Span },
  facts: ValueFacts,
  place: FlowPlace,
  as?: DeclarationKind,
): void {
  const { unusedNames } = place.analysis;
  const write = { ...facts, when: ALWAYS, at, onUse: as && at && unusedNames.expect(name, as, at) };
  append(place.scope.writes, name, write);
  noteWrite(name, write, place.scope, place);
}

/** Logs that a step gives a value here. Until it is stored, no read sees it. */
export function logWrite(facts: ValueFacts, at: Span | undefined, place: FlowPlace, step: Step | undefined): Write {
  const { when, gate, branch, host } = place;
  return place.analysis.paths.log({ ...facts, when, gate, branch, host, at, step });
}

export function store(key: string, write: Write, place: FlowPlace): void {
  const scope = place.scope.scopeToSet(key);
  const earlier = scope.writes.get(key) ?? [];
  earlier[0]?.onUse?.();
  if (place.branch && !write.assumedFor && isVariableKey(key)) refuseRace(key, write, earlier, place);
  if (!write.assumedFor && isVariableKey(key)) place.analysis.hiddenWrites.noteSet(key, write, scope);
  append(scope.writes, key, write);
  if (!write.assumedFor) noteWrite(key, write, scope, place);
}

/** What `set`, `capture`, `extract` and `prompt` do. */
export function assign({ name, at }: { name: string; at?: Span }, facts: ValueFacts, place: FlowPlace): void {
  store(name, logWrite(facts, at ?? place.step?.at, place, place.step), place);
}

/** Two branches that run at the same time must not set one name. */
function refuseRace(name: string, write: Write, earlier: Write[], place: FlowPlace): void {
  const { paths, diagnostics } = place.analysis;
  const rival = earlier
    .slice(-MOST_RACE_CANDIDATES)
    .find(
      (other) =>
        !other.assumedFor &&
        concurrentBranches(other.branch, write.branch) &&
        paths.isPossible(paths.logic.and(other.when, write.when), place.branch),
    );
  if (!rival) return;
  diagnostics.report(race(name), spanOf(write, place), [
    { message: 'the other sets it here', at: spanOf(rival, place) },
  ]);
}
