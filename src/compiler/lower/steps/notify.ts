// `notify` and `flush`. A handler is expanded at each place where it may run, as a sequence is where it is used.

import { itemsOf } from '../../../files/documents/node.ts';
import type { Body, HandlerMoment, RecordAccount, Step } from '../../../program/index.ts';
import { sudoUser } from '../../../values/sudo-user.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { longForm, rejectIdle } from '../actions/fields.ts';
import { nonEmpty } from '../bindings.ts';
import type { Notified, NotifiedHandler, Place } from '../context.ts';
import { actsAs } from './knowing.ts';
import { lowerStep } from './step.ts';
import { withTask } from './task.ts';

/** The place inside a step at whose end handlers run. A `flush` in it also runs those of `outer`. */
export const collecting = (place: Place, outer?: Notified): Place => ({
  ...place,
  notified: { handlers: new Map(), outer },
});

export function lowerNotify({ fields }: StepNode, body: Body, place: Place): Step['notify'] {
  const { lowering, notified, handling = [] } = place;
  const sudo = fields.notify && actsAs(body, place);
  const handlers = itemsOf(fields.notify).flatMap((reference) => {
    const found = lowering.library.use(reference, ['task', 'sequence']);
    if (!found) return [];
    // A host keeps a name on one line.
    const name = found.name.replace(/\p{Cc}/gu, ' ');
    if (handling.includes(name)) {
      const circle = [...handling.slice(handling.indexOf(name)), name];
      return lowering.report(messages.cycle('handlers', circle), reference.span) ?? [];
    }
    const keptBy = accountsFor(sudo);
    note(notified, { name, is: found.is, reference, sudo: place.writtenSudo, keptBy });
    return name;
  });
  return handlers.length > 0 ? { handlers: [...new Set(handlers)], sudo } : undefined;
}

/** None if only the run can tell. */
function accountsFor(sudo: ReturnType<typeof actsAs>): RecordAccount[] {
  if (typeof sudo !== 'object') return [sudo ? 'root' : 'login'];
  if (sudo.kind !== 'literal' || sudo.value === '') return [];
  return [sudoUser(String(sudo.value)) === 'root' ? 'root' : 'login'];
}

function note(notified: Notified | undefined, handler: NotifiedHandler): void {
  const first = notified?.handlers.get(handler.name) ?? handler;
  const keptBy = [...new Set([...first.keptBy, ...handler.keptBy])];
  notified?.handlers.set(handler.name, { ...first, sudo: first.sudo ?? handler.sudo, keptBy });
}

/**
 * The handlers that have been notified so far in this place, and those that they notify in turn. They are added to
 * `earlier`, the same owner's handlers for another moment.
 */
export function lowerNotified(
  at: HandlerMoment,
  ownerId: string,
  place: Place,
  earlier: Step[] = [],
): Step[] | undefined {
  const steps = [...earlier];
  const lowered = new Set<string>();
  const lower = (handler: NotifiedHandler, handling: string[]): void => {
    const { name, keptBy } = handler;
    if (lowered.has(name)) return;
    lowered.add(name);
    const inside = { ...collecting(place), handling: [...handling, name] };
    const id = `${ownerId && `${ownerId}.`}handler.${steps.length + 1}`;
    const handles = { name, at, keptBy: at === 'flush' ? undefined : nonEmpty(keptBy) };
    const node = nodeOf(handler, place);
    rejectIdle(node, 'ready', 'a list of steps to keep running for, which a handler is not in', place);
    steps.push({ ...lowerStep(node, id, inside), handles });
    for (const next of inside.notified?.handlers.values() ?? []) lower(next, inside.handling);
  };
  for (let notified = place.notified; notified; notified = at === 'flush' ? notified.outer : undefined)
    for (const handler of notified.handlers.values()) lower(handler, place.handling ?? []);
  return nonEmpty(steps);
}

/** Where no `sudo` is in force, a handler takes that of the step which notified it. */
function nodeOf({ is, reference, sudo }: NotifiedHandler, place: Place): StepNode {
  const node = withTask(longForm(is, reference) as StepNode, place);
  return place.writtenSudo || node.fields.sudo ? node : { ...node, fields: { ...node.fields, sudo } };
}
