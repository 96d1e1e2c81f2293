import { stepsIn } from '../../program/walk.ts';
import { UsageError } from '../../values/errors.ts';
import type { EarlierRun } from '../engine/earlier-run.ts';
import type { Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { faultOf } from '../engine/outcome.ts';
import { fixedDelegate } from '../engine/start/early-checks.ts';
import { loginPart } from './lists.ts';
import { ask } from './requests.ts';

export type RecordedRun = Pick<EarlierRun, 'recordIds' | 'hasWorkedOn'>;

/** `--undo` may have run on any machine, so only the hosts know whether the earlier run's work still stands. */
export async function reasonsNotToResume(run: Run, earlierRun: RecordedRun | undefined): Promise<UsageError[]> {
  const { inventory, options } = run;
  if (!earlierRun) return [];
  const isUndoneOn = async (host: RunHost): Promise<boolean> => {
    for (const id of earlierRun.recordIds) {
      const part = { ...loginPart(host, run), run: `${id}.${host.name}` };
      if (await ask(part, 'was_undone')) return true;
    }
    return false;
  };
  const reasonOn = async (host: RunHost): Promise<UsageError[]> => {
    const isUndone = await isUndoneOn(host).catch((error) =>
      run.log('warn', `nobody knows whether the run has been undone on ${host.name}: ${faultOf(error).message}`),
    );
    const help = 'run it from the start, without --resume';
    return isUndone ? [new UsageError(`the run cannot be resumed: --undo has run on ${host.name} since`, help)] : [];
  };
  const delegates = possibleDelegates(run);
  const hosts = inventory.named.filter((host) => earlierRun.hasWorkedOn(host.name) || delegates.has(host));
  if (inventory.server || options.local) hosts.push(inventory.defaultHost);
  return (await Promise.all(hosts.map(reasonOn))).flat();
}

/** A journal names the hosts that work was done for, and not those that it was delegated to. */
function possibleDelegates(run: Run): Set<RunHost> {
  const known = stepsIn(...run.program.entries).flatMap((step) => (step.delegate ? [fixedDelegate(step, run)] : []));
  return new Set(known.some((hosts) => hosts.length === 0) ? run.inventory.named : known.flat());
}
