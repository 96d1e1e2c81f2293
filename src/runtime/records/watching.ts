// What the watchers of commands, scripts, handlers and keys share.

import type { Step } from '../../program/index.ts';
import { runsOnHost } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import type { Frame } from '../engine/frame.ts';
import { faultOf, type Outcome } from '../engine/outcome.ts';
import type { RunRecords } from '../engine/records.ts';
import type { Machine } from '../hosts/machine.ts';
import type { Deeds } from './deeds.ts';
import type { RecordKeeper } from './keeper.ts';

export interface Recording {
  deeds: Deeds;
  keeper: RecordKeeper;
  /** The names of the hosts that have acted as a delegate. */
  delegates: Set<string>;
  /** It holds the entry point's inputs. */
  entryFrame: Frame;
}

export type WatchedAction = Parameters<RunRecords<Frame>['aroundAction']>[0];
export type Work = (frame: Frame) => Promise<Outcome>;

export const isWatched = ({ isUnrecorded, rollbacks, run }: Frame): boolean =>
  !isUnrecorded && Boolean(rollbacks || run.program.history);

export const wrapped = (machine: Machine, own: Partial<Machine>): Machine => ({
  target: machine.target,
  run: (job) => machine.run(job),
  sftp: () => machine.sftp(),
  reconnect: (signal) => machine.reconnect(signal),
  ...own,
});

export const hostMachineOf = ({ delegate, host, run }: Frame): Machine | undefined =>
  (delegate ?? host ?? (run.options.local ? run.inventory.defaultHost : run.inventory.server))?.machine;

export const machineOf = ({ body }: Step, frame: Frame): Machine =>
  (runsOnHost(body) && hostMachineOf(frame)) || frame.run.machines.local;

/** With the variables and env as they are now. Only the second interrupt stops what runs in it. */
export const frameForLater = (frame: Frame): Frame => ({
  ...frame,
  scope: frame.scope.snapshot().boundary(),
  env: frame.env.enclosed(),
  signal: frame.run.abandon,
  role: 'undo',
  replayed: undefined,
  rollbacks: undefined,
  isUnrecorded: true,
});

export function throwIfFailed({ faults, exit }: Outcome, preface: string): void {
  if (faults.length > 0 || exit) throw new RunError(`${preface}: ${faults[0]?.message ?? `exit ${exit}`}`);
}

/** A change that could not be recorded fails its step. */
export async function withFaultOf(
  outcome: Outcome,
  { ref }: WatchedAction,
  record: () => Promise<void>,
): Promise<Outcome> {
  try {
    await record();
    return outcome;
  } catch (error) {
    return { ...outcome, status: 'failed', faults: [...outcome.faults, faultOf(error, ref)] };
  }
}
