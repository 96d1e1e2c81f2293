import type { Action, AssertAction, Span } from '../../../../program/index.ts';
import { runsOnHost } from '../../../../program/walk.ts';
import { inputFacts, readBinding } from '../declarations/bindings.ts';
import { readAll, readCondition } from '../expressions/read.ts';
import { refuseSecretArguments } from '../expressions/secrets.ts';
import { needHost } from '../names/need-host.ts';
import { NEVER } from '../paths/logic.ts';
import type { FlowPlace } from '../state/place.ts';
import type { ValueFacts } from '../state/scope.ts';

export type SetVariable = (target: { name: string; at?: Span }, facts: ValueFacts) => void;

export function walkAction(action: Action, place: FlowPlace, set: SetVariable): void {
  const { run, analysis } = place;
  if (action.action === 'set') for (const binding of action.variables) set(binding, readBinding(binding, place));
  else if (action.action === 'prompt') set(action.input, inputFacts(action.input, place));
  else if (action.action === 'assert') walkAssert(action, place);
  else if (action.action === 'environ' && run) {
    readAll(place, action.load);
    for (const binding of action.set ?? []) if (readBinding(binding, place).secret) run.environ.push(binding);
    run.environChanges++;
  } else readAll(place, action);

  if (action.action === 'exit') analysis.paths.continueOnlyIf(place, NEVER);
  if (action.action === 'checkout') run?.checkedOut.add(action.provider);
  if (runsOnHost(action)) needHost(place);
  refuseSecretArguments(action, place);
}

function walkAssert({ conditions, message }: AssertAction, place: FlowPlace): void {
  readAll(place, message);
  for (const { that } of conditions) {
    const { holds } = readCondition(that, place);
    place.analysis.paths.continueOnlyIf(place, that.kind === 'literal' && that.value === false ? NEVER : holds);
  }
}
