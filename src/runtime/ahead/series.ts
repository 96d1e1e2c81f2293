// Which steps make a series, and how far into it nothing has to be changed.

import type { Body, Step } from '../../program/index.ts';
import { isAboutState } from '../../program/looks-ahead.ts';
import { canonicalName } from '../../program/name.ts';
import type { SettledStep } from '../engine/ahead.ts';
import { actingHost, type Frame } from '../engine/frame.ts';
import { lookAtStep } from './look.ts';
import { LookQueue } from './queue.ts';

const LONGEST_SERIES = 128;

/**
 * A step with any other option ends a series. It might run further steps, as `finally` does, or set a variable that a
 * later step reads, as `capture` does.
 */
const PLAIN_OPTIONS: (keyof Step)[] = [
  'id',
  'name',
  'label',
  'description',
  'tags',
  'at',
  'variables',
  'when',
  'body',
  'notify',
  'errorMessage',
  'rollback',
  'onFail',
  'requires',
  'sourceIsReady',
];

/** Gives one entry for each step before the first that may change something. A skipped step's entry is undefined. */
export async function lookAtSeries(
  placeAt: (offset: number) => [Step | undefined, Frame],
  users: Set<string | undefined>,
): Promise<(SettledStep | undefined)[]> {
  const places: [Step, Frame][] = [];
  while (places.length < LONGEST_SERIES) {
    const [step, frame] = placeAt(places.length);
    if (!step || !isPlain(step) || !(await isSettledByCheck(step.body))) break;
    places.push([step, frame]);
  }
  const [first, second] = places;
  if (!first || !second) return [];

  for (const [step, frame] of places) await frame.run.facts?.gatherFor(step, frame);
  const [, frame] = first;
  const names = places.map(([{ name }]) => name && canonicalName(name));
  const queue = new LookQueue(actingHost(frame).machine, users, frame.signal);
  const looks = places.map(([step, frame], offset) =>
    queue.add((machine) => lookAtStep(step, frame, machine, names.slice(0, offset))),
  );
  const found = await Promise.allSettled(looks);
  const end = found.findIndex(({ status }) => status === 'rejected');
  return Promise.all(end < 0 ? looks : looks.slice(0, end));
}

const isPlain = (step: Step): boolean =>
  Object.entries(step).every(([key, value]) => value === undefined || PLAIN_OPTIONS.includes(key as keyof Step));

async function isSettledByCheck(body: Body): Promise<boolean> {
  if (!isAboutState(body)) return false;
  if (body.action !== 'operation') return true;
  const { looksAhead } = await (await import('../actions/operation.ts')).loadOperation(body.operation);
  return looksAhead !== undefined && !body.fields.some(({ name }) => looksAhead.unless.includes(name));
}
