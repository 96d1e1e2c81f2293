import type { Step } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { hasStatus, type Status } from '../expressions/record.ts';
import { logWrite, store } from '../names/bind.ts';
import { lookUp } from '../names/lookup.ts';
import { type Fields, fanOutFields } from '../names/origins.ts';
import { type Content, recordKey, type Write } from '../names/scope.ts';
import { ALWAYS, type Formula } from '../paths/logic.ts';
import type { Fork } from '../paths/paths.ts';
import type { Place } from '../place.ts';

const contentOf = (step: Step, status: Status, fields: Fields): Content => ({
  origins: [{ from: 'table', fields }],
  literal: { kind: 'literal', value: status },
  secret: step.capture?.secret || step.extract?.some(({ secret }) => secret),
});

export function writeRecord(
  step: Step,
  status: Status,
  fields: Fields,
  place: Place,
  foreseen?: Write['foreseen'],
): void {
  if (step.name === undefined) return;
  const write = Object.assign(logWrite(contentOf(step, status, fields), step.at, place, step), { foreseen });
  store(recordKey(canonicalName(step.name)), write, place);
}

/** A step that has started has failed, unless it gets to its end. Gives the function to call there. */
export function startRecord(step: Step, place: Place): (fields: Fields, succeeds: Formula, fork?: Fork) => void {
  if (step.name === undefined) return () => {};
  const key = recordKey(canonicalName(step.name));
  const started = logWrite({ origins: [] }, step.at, place, step);
  return (fields, succeeds, fork) => {
    const ended = logWrite(
      contentOf(step, 'ok', fields),
      step.at,
      place.analysis.paths.narrow(place, succeeds, fork),
      step,
    );
    store(key, Object.assign(started, contentOf(step, 'failed', fields), { origins: ended.origins }), place);
    store(key, ended, place);
  };
}

/** The same for the whole of a step that fans out. The function takes the record and the place of one part. */
export function startFanOutRecord(step: Step, place: Place): (each: Fields, part: Place) => Fields {
  const { paths } = place.analysis;
  const { logic } = paths;
  const finish = startRecord(step, place);
  return (each, part) => {
    const fields = fanOutFields(each);
    if (step.name === undefined) return fields;
    const partFails = hasStatus(lookUp(recordKey(canonicalName(step.name)), part), 'failed', part);
    const succeeds = step.allowFailure ? logic.unless(logic.unknown(), partFails) : ALWAYS;
    finish(fields, succeeds);
    writeRecord(step, 'idle', fields, paths.narrow(place, logic.and(succeeds, logic.unknown())));
    return fields;
  };
}
