import type { Step } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { hasStatus, type RecordStatus } from '../expressions/record.ts';
import { lookUp } from '../names/lookup.ts';
import { type FieldOrigins, fanOutFields } from '../names/origins.ts';
import { logWrite, store } from '../names/writes.ts';
import { ALWAYS, type Formula } from '../paths/logic.ts';
import type { Fork } from '../paths/paths.ts';
import type { FlowPlace } from '../state/place.ts';
import { recordKey, type ValueFacts, type Write } from '../state/scope.ts';

const recordFacts = (step: Step, status: RecordStatus, fields: FieldOrigins): ValueFacts => ({
  origins: [{ from: 'table', fields }],
  literal: { kind: 'literal', value: status },
  secret: step.capture?.secret || step.extract?.some(({ secret }) => secret),
});

export function writeRecord(
  step: Step,
  status: RecordStatus,
  fields: FieldOrigins,
  place: FlowPlace,
  assumedFor?: Write['assumedFor'],
): void {
  if (step.name === undefined) return;
  const write = Object.assign(logWrite(recordFacts(step, status, fields), step.at, place, step), { assumedFor });
  store(recordKey(canonicalName(step.name)), write, place);
}

/** Logs a step's record as `failed`. Gives the function to call at its end, which makes it `ok` where it succeeds. */
export function startRecord(
  step: Step,
  place: FlowPlace,
): (fields: FieldOrigins, succeeds: Formula, fork?: Fork) => void {
  if (step.name === undefined) return () => {};
  const key = recordKey(canonicalName(step.name));
  const started = logWrite({ origins: [] }, step.at, place, step);
  return (fields, succeeds, fork) => {
    const ended = logWrite(
      recordFacts(step, 'ok', fields),
      step.at,
      place.analysis.paths.narrow(place, succeeds, fork),
      step,
    );
    store(key, Object.assign(started, recordFacts(step, 'failed', fields), { origins: ended.origins }), place);
    store(key, ended, place);
  };
}

/** The same for the whole of a step that fans out. The function takes the record and the place of one part. */
export function startFanOutRecord(step: Step, place: FlowPlace): (each: FieldOrigins, part: FlowPlace) => FieldOrigins {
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
