import type { Step } from '../../program/index.ts';
import type { Frame } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import type { Outcome } from '../engine/outcome.ts';
import { delegateFor } from '../engine/selection.ts';
import type { Turns } from './turns.ts';

/**
 * Two steps that each had a turn and waited for the other's would wait for ever. So a step that may need a second turn
 * takes this one first: while it runs, every other holder of a turn is one that waits for nothing.
 */
const NESTING = 'nesting';

/** Runs a step, with its cleanup and the handlers that it has notified, in its turn at its delegate. */
export async function runDelegated(
  step: Step,
  frame: Frame,
  turns: Turns,
  work: (frame: Frame) => Promise<Outcome>,
): Promise<Outcome> {
  if (!step.delegate) return work(frame);
  const delegate = delegateFor(step.delegate, frame);
  const held = frame.turns ?? [];
  const names = [...(step.delegate.hasNested ? [NESTING] : []), `host ${delegate.name}`].map((name) =>
    turnOf(name, held),
  );
  const endTurns = await turns.take(names, frame.signal);
  try {
    const there: Frame = { ...frame, delegate, turns: [...held, ...names] };
    noteUse(delegate, frame);
    const outcome = await work(there);
    return (await frame.run.handlers?.runDue(step, 'close', outcome, there)) ?? outcome;
  } finally {
    endTurns();
  }
}

/** Inside a step that has the turn already, the steps that ask for it again take turns among themselves. */
function turnOf(name: string, held: readonly string[]): string {
  let level = 0;
  while (held.includes(`${level} ${name}`)) level++;
  return `${level} ${name}`;
}

/** The closing table lists a host on which something has run, though no step may have selected it. */
function noteUse(host: RunHost, { run }: Frame): void {
  host.status ??= 'untouched';
  if (host.status === 'untouched' && run.performer.contactsMachines) host.status = 'done';
}
