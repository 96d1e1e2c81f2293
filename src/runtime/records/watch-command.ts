import type { Step } from '../../program/index.ts';
import { runsOnHost } from '../../program/walk.ts';
import type { Frame } from '../engine/frame.ts';
import type { Outcome } from '../engine/outcome.ts';
import { runSteps } from '../engine/steps/list.ts';
import type { Machine } from '../hosts/machine.ts';
import type { Deed } from './deeds.ts';
import { resolveSteps } from './resolve-steps.ts';
import {
  frameForLater,
  hostMachineOf,
  machineOf,
  type Recording,
  throwIfFailed,
  type WatchedAction,
  type Work,
  withFaultOf,
  wrapped,
} from './watching.ts';

const NO_UNDO = 'it has no `undo`';
const CUT_OFF = 'nobody knows whether it ran to its end';

/** Only its `undo` can reverse a command. The note made before it stays in the history if the run is killed. */
export async function watchCommand(
  recording: Recording,
  action: WatchedAction,
  frame: Frame,
  work: Work,
): Promise<Outcome> {
  const { deeds, keeper, entryFrame } = recording;
  const { step, ref } = action;
  const { undo, recordNeeds } = step;
  const number = deeds.claimNumber();
  const what = ref.item ? `${ref.label} for ${ref.item}` : ref.label;
  const machine = machineOf(step, frame);
  // A command on this machine is part of a host's history only if it says how to undo it, or if a key of
  // `applied` stands for it, which must not be forgotten while the command's work is there.
  const host = undo || frame.isInApplied || runsOnHost(step.body) ? hostMachineOf(frame) : undefined;
  const note = async (kind?: string, text?: string): Promise<void> =>
    host && keeper.note(host, number, { kind, what, text });
  const addDeed = (reverse: Deed['reverse']): void => deeds.add(number, frame, reverse, ref.key);
  let isNoted = false;
  const notingFirst = (inner: Machine): Machine =>
    wrapped(inner, {
      async run(job) {
        if (!isNoted) await note('obstacle', CUT_OFF);
        isNoted = true;
        return inner.run(job);
      },
    });

  const outcome = await work(undo && frame.run.program.history ? { ...frame, throughRecords: notingFirst } : frame);
  return withFaultOf(outcome, action, async () => {
    if (outcome.faults.some(({ isOutcomeUnknown }) => isOutcomeUnknown))
      return addDeed((reverser) => reverser.giveUp(machine, what, CUT_OFF));
    if (!hadEffect(step, outcome) || action.replayed === 'bypassed') return isNoted ? note() : undefined;
    if (!undo) {
      addDeed((reverser) => reverser.giveUp(machine, what, NO_UNDO));
      return action.replayed ? undefined : note(outcome.changed ? 'obstacle' : 'command', NO_UNDO);
    }
    const later = frameForLater(frame);
    const isKept = host !== undefined && keeper.hasHistory(host) && !action.replayed;
    addDeed(async (reverser) => {
      const isDone = await reverser.attempt(machine, what, () => runUndo(undo, later));
      if (isDone) reverser.tellReversed(machine, what);
      if (isKept) await keeper.noteOutcome(host, number, isDone);
    });
    if (isKept && recordNeeds)
      await note('steps', await resolveSteps(undo, recordNeeds, frameForLater(frame), entryFrame));
  });
}

/** A command that succeeded may have changed anything, unless its `changed_when` says that it has not. */
const hadEffect = ({ changedWhen }: Step, { status, changed }: Outcome): boolean =>
  status === 'ok' && (changed === true || !changedWhen);

async function runUndo(steps: Step[], frame: Frame): Promise<true> {
  throwIfFailed(await runSteps(steps, frame), 'its `undo` failed');
  return true;
}
