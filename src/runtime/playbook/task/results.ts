// How a task ends for one item, and for one host.

import { fromNative } from '../../../jinja/values/native.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import type { ModuleResult } from '../../../playbook/modules/definition.ts';
import { HostError, LimitError, RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import { faultOf, type StepFault } from '../../engine/outcome.ts';
import { Unsupported } from '../basics/keywords.ts';

export interface ItemEnd {
  result: ModuleResult;
  /** What `register` gets, where that is more than the result. */
  registered?: Dict;
  /** Set if it has failed. It is fit to be shown. */
  fault?: StepFault;
  /** The failure is not one that a playbook may ignore or rescue. */
  isFinal?: boolean;
  /** Its condition or its options could not be worked out, which ends a loop. */
  neverBegan?: boolean;
  isIgnored?: boolean;
  hasNoLog?: boolean;
  isReplayed?: boolean;
}

export interface TaskEnd {
  items: ItemEnd[];
  registered: Dict;
  isChanged: boolean;
  isSkipped: boolean;
}

export const CONDITION_IS_FALSE: ModuleResult = {
  changed: false,
  skipped: true,
  skip_reason: 'Conditional result was False',
};

const LINE_END = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;

/** With the fields that every module's result has. */
export function completed(result: ModuleResult, hasChanged: boolean): ModuleResult {
  const whole: ModuleResult = { ...result };
  for (const stream of ['stdout', 'stderr']) {
    const text = result[stream];
    if (typeof text !== 'string') continue;
    const lines = text.split(LINE_END);
    whole[`${stream}_lines`] ??= lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  }
  whole.failed ??= typeof result.rc === 'number' && result.rc !== 0;
  whole.changed ??= hasChanged;
  return whole;
}

export const dictOf = (table: Table): Dict => fromNative(table) as Dict;

export const registeredOf = (end: ItemEnd): Dict => end.registered ?? dictOf(end.result);

export function endOfError(error: unknown): ItemEnd {
  const fault = faultOf(error);
  if (error instanceof HostError)
    return { result: { unreachable: true, msg: fault.message, changed: false }, fault, isFinal: true };
  const isFinal = !(error instanceof RunError) || error instanceof Unsupported || error instanceof LimitError;
  return { result: { failed: true, msg: fault.message }, fault, isFinal };
}

export const endOfSingle = (item: ItemEnd): TaskEnd => ({
  items: [item],
  registered: registeredOf(item),
  isChanged: item.result.changed === true,
  isSkipped: item.result.skipped === true && !item.fault,
});

/** `results` are those of the items, each with its loop's variables. */
export function endOfLoop(items: ItemEnd[], results: JinjaValue[]): TaskEnd {
  const isChanged = items.some(({ result }) => result.changed);
  const isSkipped = items.every(({ result, fault }) => result.skipped && !fault);
  const hasFailed = items.some(({ fault }) => fault);
  const msg = hasFailed ? 'One or more items failed' : `All items ${isSkipped ? 'skipped' : 'completed'}`;
  const summary =
    items.length === 0
      ? { changed: false, skipped: true, skipped_reason: 'No items in the list' }
      : { skipped: isSkipped, failed: hasFailed || undefined, msg, changed: isChanged };
  return { items, registered: new Dict([['results', results], ...dictOf(summary).entries()]), isChanged, isSkipped };
}
