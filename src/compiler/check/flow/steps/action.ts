import type { Action, AssertAction } from '../../../../program/index.ts';
import { runsOnHost } from '../../../../program/walk.ts';
import { onlyLocal } from '../../../diagnostics/catalogue/flow.ts';
import { readAll, readCondition } from '../expressions/read.ts';
import { inputContent, readBinding } from '../names/bind.ts';
import { NEVER } from '../paths/logic.ts';
import { type Place, spanOf } from '../place.ts';
import { refuseSecretArguments } from '../secrets.ts';
import type { Setter } from './body.ts';

export function walkAction(action: Action, place: Place, set: Setter): void {
  const { run, analysis } = place;
  if (action.action === 'set') for (const binding of action.variables) set(binding, readBinding(binding, place));
  else if (action.action === 'prompt') set(action.input, inputContent(action.input, place));
  else if (action.action === 'assert') walkAssert(action, place);
  else if (action.action === 'environ' && run) {
    readAll(place, action.load);
    for (const binding of action.set ?? []) if (readBinding(binding, place).secret) run.environ.push(binding);
    run.environChanges++;
  } else readAll(place, action);

  if (action.action === 'exit') analysis.paths.insist(place, NEVER);
  if (action.action === 'checkout') run?.checkedOut.add(action.provider);
  if (runsOnHost(action)) needHost(place);
  refuseSecretArguments(action, place);
}

function walkAssert({ conditions, message }: AssertAction, place: Place): void {
  readAll(place, message);
  for (const { that } of conditions) {
    const { holds } = readCondition(that, place);
    place.analysis.paths.insist(place, that.kind === 'literal' && that.value === false ? NEVER : holds);
  }
}

function needHost(place: Place): void {
  const { program, unresolved, diagnostics, options } = place.analysis;
  const at = spanOf({}, place);
  if (place.host || program.server) unresolved.found(undefined, at, place);
  else if (program.hosts.length + program.providers.length > 0) unresolved.missed({ at, place, guarded: false });
  else if (!options.incomplete && !place.run?.unreached && !place.analysis.warnedOfNoHost) {
    place.analysis.warnedOfNoHost = true;
    diagnostics.report(onlyLocal(), at);
  }
}
