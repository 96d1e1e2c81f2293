// What a rollback does about handlers, and about the keys of `applied`.

import type { Step } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { Frame } from '../engine/frame.ts';
import { failed, type Outcome } from '../engine/outcome.ts';
import type { RecordedKey } from '../engine/records.ts';
import type { Deed } from './deeds.ts';
import { resolveSteps } from './resolve-steps.ts';
import { frameForLater, hostMachineOf, isWatched, type Recording, throwIfFailed, type Work } from './watching.ts';

/** A handler is not reversed but run again, even if it has failed: the old files may mend that. */
export async function watchHandler(
  { deeds, keeper, entryFrame }: Recording,
  handler: Step,
  frame: Frame,
  work: Work,
): Promise<Outcome> {
  if (!handler.isRepeated || !isWatched(frame)) return work(frame);
  const number = deeds.claimNumber();
  const what = `handler ${handler.label}`;
  const host = hostMachineOf(frame);
  const later = (): Frame => ({ ...frameForLater(frame), isRepetition: true });
  const saved = later();
  const repeat = async (): Promise<void> => throwIfFailed(await work(saved), 'it failed when run again');
  deeds.add(number, frame, (reverser, _failedDeed, inTurn) =>
    reverser.repeatAfterwards(host ?? frame.run.machines.local, what, () => inTurn(repeat)),
  );
  try {
    if (host && handler.recordNeeds) {
      const text = await resolveSteps([handler], handler.recordNeeds, later(), entryFrame);
      await keeper.note(host, number, { kind: 'steps-again', what, text });
    }
  } catch (error) {
    return failed(error, frame.parent);
  }
  return work({ ...frame, isUnrecorded: true });
}

/** The key's deed comes before those of its step, so it is reversed last, and only if they all were. */
export function watchKey({ deeds, keeper }: Recording, frame: Frame): (recorded: RecordedKey) => Promise<void> {
  if (!isWatched(frame)) return async () => undefined;
  const number = deeds.claimNumber();
  const host = hostMachineOf(frame);
  const machine = host ?? frame.run.machines.local;
  let reverse: Deed['reverse'] | undefined;
  deeds.add(number, frame, (...reversal) => reverse?.(...reversal));

  return async ({ key, user = '', forget }) => {
    const what = `apply ${key}`;
    const last = deeds.lastNumber;
    reverse = async (reverser, failedDeed = Infinity) => {
      const isDone = await reverser.attempt(machine, what, async () => {
        if (failedDeed <= last) throw new RunError('its step has not been wholly reversed');
        await forget();
        return true;
      });
      if (isDone) reverser.tellReversed(machine, what);
      await keeper.noteOutcome(host, number, isDone);
    };
    if (host) await keeper.note(host, number, { kind: 'applied', what, text: `${last}\n${user}\n${key}` });
  };
}
