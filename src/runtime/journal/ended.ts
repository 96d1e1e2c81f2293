import type { Step } from '../../program/index.ts';
import type { Table } from '../../values/value.ts';
import { isUnreachable } from '../engine/host-status.ts';
import type { Outcome } from '../engine/outcome.ts';
import { ONCE_MARK } from '../engine/position.ts';
import { capturedBy } from '../engine/steps/outputs.ts';
import { sourcesOf } from './flows.ts';
import { type Ended, mapTable, store } from './records.ts';
import { isRepeatable } from './varying.ts';
import { FIELDS, withhold } from './withhold.ts';

/** The record of one attempt at an action: what later steps can read of it, less what may be made from a secret. */
export function endedRecord(
  step: Step,
  key: string,
  { status, changed, reason, record = {}, faults: [fault] }: Outcome,
  readsSecret: (names: string[]) => boolean,
): Ended {
  const { outputs, exit_code: exitCode, status_code: statusCode, ...rest } = record;
  const ended = {
    type: 'ended',
    key,
    status: status === 'ok' || status === 'skipped' ? 'ok' : 'failed',
    skipped: reason && true,
    changed,
    exitCode,
    statusCode,
  } as Ended;
  if (isUnreachable(fault)) ended.unreachable = true;
  // Inside `once`, a `set` that is performed again might read the variables of another host.
  const keepsValues = key.includes(ONCE_MARK) && !readsSecret(sourcesOf(step));
  if (isRepeatable(step) && !fault && !keepsValues) return ended;
  const values = mapTable((outputs ?? {}) as Table, store);
  const names = Object.keys(values);
  // Nothing can read the record of a step that has no name and no `retry`.
  const isRead = step.name !== undefined || step.retry !== undefined;
  const hasFields = isRead && Object.values(rest).some((field) => field !== '');
  if (names.length === 0 && !hasFields && !fault) return ended;

  const isMadeFromSecret = readsSecret(sourcesOf(step));
  const secrets = capturedBy(step).flatMap(({ name, secret }) => (secret ? [name] : []));
  const isPrivate = isMadeFromSecret || secrets.length > 0;
  if (names.length > 0) ended.outputs = values;
  if (hasFields) ended.fields = mapTable(rest, store);
  if (fault && !isPrivate) ended.fault = { message: fault.message, stderr: fault.stderr };
  const withheld = names.filter((name) => isMadeFromSecret || secrets.includes(name));
  return withhold(ended, hasFields && isPrivate ? [...withheld, FIELDS] : withheld);
}
