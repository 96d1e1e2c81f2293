import type { Frame } from '../engine/frame.ts';
import type { Outcome } from '../engine/outcome.ts';
import type { Machine } from '../hosts/machine.ts';
import type { Deed } from './deeds.ts';
import { machineOf, type Recording, type WatchedAction, type Work, wrapped } from './watching.ts';

/** Operations and transfers write their own record. */
export async function watchScripts(
  { deeds, keeper }: Recording,
  action: WatchedAction,
  frame: Frame,
  work: Work,
): Promise<Outcome> {
  const { key, label } = action.ref;
  const number = deeds.claimNumber();
  // An operation says for itself what to keep.
  const values = { __scc_job: String(number), __scc_keeps_files: action.step.body.action === 'operation' ? '' : 'yes' };
  const parts = new Map<string | undefined, Machine>();
  let usedSftp = false;
  const recorded = (machine: Machine): Machine =>
    wrapped(machine, {
      run: (job) => keeper.runRecorded(machine, job, values, () => parts.set(job.sudo, machine)),
      sftp() {
        usedSftp = true;
        return machine.sftp();
      },
    });

  const outcome = await work({ ...frame, throughRecords: recorded });
  if (outcome.faults.length === 0 && !outcome.changed) return outcome;
  const obstacle = action.replayed ? 'an earlier run made it' : usedSftp && 'the host runs no commands';
  const reverse: Deed['reverse'] = async (reverser) => {
    if (obstacle) reverser.giveUp(machineOf(action.step, frame), label, obstacle);
    for (const [account, machine] of parts) {
      const failuresBefore = reverser.failures.length;
      await reverser.reverseJob(keeper.partOf(machine, account), number, label);
      if (reverser.failures.length > failuresBefore) keeper.keepAfterRun(machine);
    }
  };
  deeds.add(number, frame, reverse, key);
  return outcome;
}
