import { UsageError } from '../../values/errors.ts';
import type { Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { faultOf } from '../engine/outcome.ts';
import { loginPart } from './lists.ts';
import { ask } from './requests.ts';

/** `--undo` may have run on any machine, so only the hosts know whether the earlier run's work still stands. */
export async function reasonsNotToResume(run: Run): Promise<UsageError[]> {
  const { earlierRun, inventory, options } = run;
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
  const hosts = inventory.named.filter(({ name }) => earlierRun.hasWorkedOn(name));
  if (inventory.server || options.local) hosts.push(inventory.defaultHost);
  return (await Promise.all(hosts.map(reasonOn))).flat();
}
