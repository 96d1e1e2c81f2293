import type { Entry } from '../../program/index.ts';
import { isOpaqueCommand } from '../../program/undo.ts';
import { runsOnHost } from '../../program/walk.ts';
import { type RunEnding, withNotReversed } from '../engine/finish.ts';
import type { Frame } from '../engine/frame.ts';
import type { Outcome } from '../engine/outcome.ts';
import { describeRun } from './about.ts';
import { Deeds } from './deeds.ts';
import { RecordKeeper } from './keeper.ts';
import { watchCommand } from './watch-command.ts';
import { watchHandler, watchKey } from './watch-handlers.ts';
import { watchScripts } from './watch-scripts.ts';
import { hostMachineOf, isWatched, type Recording, type WatchedAction, type Work, withFaultOf } from './watching.ts';

/** Runs an entry point so that its changes can be taken back. The frame holds its inputs. */
export async function withRecords(entry: Entry, entryFrame: Frame, work: () => Promise<RunEnding>): Promise<RunEnding> {
  const { run } = entryFrame;
  const deeds = new Deeds();
  const keeper = new RecordKeeper(run, run.program.history && describeRun(entry, entryFrame));
  const recording = { deeds, keeper, entryFrame, delegates: new Set<string>() };
  run.records = {
    aroundAction: (...watched) => watchAction(recording, ...watched),
    aroundHandler: (...watched) => watchHandler(recording, ...watched),
    expectKey: (frame) => watchKey(recording, frame),
    watchPlace: (frame, onRolledBack) => deeds.add(deeds.claimNumber(), frame, onRolledBack),
    rollBack: (key, frame) => deeds.rollBack(key, frame),
  };
  if (run.program.history) for (const observer of run.observers) observer.recordBegins?.(keeper.id);
  const ending = withNotReversed(await work(), deeds.notReversed);
  await keeper.close(run.signal.aborted ? 'interrupted' : ending.status);
  return ending;
}

function watchAction(recording: Recording, action: WatchedAction, frame: Frame, work: Work): Promise<Outcome> {
  const { body } = action.step;
  if (body.action === 'commit') return watchCommit(recording, action, frame, work);
  if (!isWatched(frame)) return work(frame);
  if (frame.delegate) recording.delegates.add(frame.delegate.name);
  if (isOpaqueCommand(body)) return watchCommand(recording, action, frame, work);
  if (body.action !== 'operation' && body.action !== 'write' && body.action !== 'sftp_copy') return work(frame);
  // A history is the host's, so a file on this machine matters only to a rollback.
  return frame.rollbacks || runsOnHost(body) ? watchScripts(recording, action, frame, work) : work(frame);
}

async function watchCommit(
  { deeds, keeper, delegates }: Recording,
  action: WatchedAction,
  frame: Frame,
  work: Work,
): Promise<Outcome> {
  const outcome = await work(frame);
  if (outcome.status !== 'ok') return outcome;
  deeds.commit(frame);
  if (action.replayed || !frame.run.program.history) return outcome;
  // A delegate's history does not say for whom a change was made, so the commit of any host holds for all of it.
  const others = keeper.machines().filter(({ target }) => !frame.host || delegates.has(target.name));
  const machines = new Set([frame.host?.machine ?? hostMachineOf(frame) ?? [], others].flat());
  const number = deeds.claimNumber();
  return withFaultOf(outcome, action, async () => {
    for (const machine of machines) await keeper.note(machine, number, { kind: 'commit', what: 'commit' });
  });
}
