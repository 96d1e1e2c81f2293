import { makeScalar } from '../../files/documents/build.ts';
import type { Block, Call, Entry, Step } from '../../program/index.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import { nonEmpty } from './bindings.ts';
import { filePlace, type Lowering, type Place } from './context.ts';
import { lowerEnv } from './env.ts';
import { withGivenDefault } from './inputs.ts';
import type { Sequence, Task } from './library.ts';
import { hostVariablesFor } from './selectors.ts';
import { lowerHandler, lowerSteps } from './steps/lists.ts';
import { collecting, lowerNotified } from './steps/notify.ts';
import { lowerSequence } from './steps/sequence.ts';

const runPlace = (lowering: Lowering): Place => ({
  ...filePlace(lowering),
  hostVariables: hostVariablesFor(undefined, lowering),
});

export function lowerEntries(lowering: Lowering): Entry[] {
  const { fields, span, damaged } = lowering.document;
  const entry = (
    name: string | undefined,
    description: string | undefined,
    body: Block | Call,
    handlers: Step[] | undefined,
    outer: Place,
  ): Entry => {
    const place = collecting(outer);
    return {
      name,
      description,
      body:
        body.action === 'sequence'
          ? { ...body, inputs: body.inputs.map((input) => withGivenDefault(input, place)) }
          : body,
      onFail: lowerHandler(fields['on-fail'], 'on-fail.', place),
      finally: lowerHandler(fields.finally, 'finally.', place),
      handlers: lowerNotified('close', '', place, handlers),
    };
  };
  const entries: Entry[] = [];
  if (fields.steps) {
    const main = collecting(runPlace(lowering));
    const steps = lowerSteps(fields.steps, '', main);
    entries.push(entry(undefined, undefined, { action: 'steps', steps }, lowerNotified('end', '', main), main));
  }
  for (const sequence of lowering.library.sequences) {
    const { name, node } = sequence;
    if (node?.kind !== 'table' || node.fields.private?.value === true || lowering.isImported(sequence.at)) continue;
    sequence.isUsed = true;
    const place = collecting(runPlace(lowering));
    let handlers: Step[] | undefined;
    const body = lowerSequence(name, node, '', { ...place, callers: [sequence] }, (inside) => {
      // They run when the sequence has ended, and its `env` with it.
      handlers = lowerNotified('end', '', inside)?.map((step) => ({
        ...step,
        env: nonEmpty([...lowerEnv(node.fields.env, inside), ...(step.env ?? [])]),
      }));
    });
    entries.push(entry(name, node.fields.description?.text, body, handlers, place));
  }
  if (entries.length === 0 && !damaged && !lowering.options.incomplete) lowering.report(messages.nothingToRun(), span);
  return entries;
}

export function lowerUnreached(lowering: Lowering): Entry[] {
  const { library, document, options } = lowering;
  // In a file that is only a parent, nothing is used yet.
  const isRunnable = document.fields.steps !== undefined || library.sequences.some(({ isUsed }) => isUsed);
  const unreached: Entry[] = [];
  const check = (item: Task | Sequence): void => {
    // An imported one may be for hosts that this scenario does not have.
    if (item.isUsed || !item.node || lowering.isImported(item.at)) return;
    if (isRunnable && !options.incomplete && !lowering.hasGaps)
      lowering.report(messages.unused(item.is, item.name), item.at);
    const place = runPlace(lowering);
    const reference = makeScalar(item.name, item.at);
    const body: Block | Call =
      item.is === 'sequence'
        ? lowerSequence(item.name, item.node, '', { ...place, callers: [item] })
        : { action: 'steps', steps: lowerSteps({ kind: 'list', items: [reference], span: item.at }, '', place) };
    unreached.push({ name: item.name, body });
  };
  [...library.sequences, ...library.tasks].forEach(check);
  return unreached;
}
