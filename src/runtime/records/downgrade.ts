import type { Product } from '../../program/product.ts';
import { HostError, RunError, UsageError } from '../../values/errors.ts';
import type { Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { runPool } from '../engine/steps/pool.ts';
import { gatherLists, HOSTS_AT_ONCE, loginPart, suspectsOf } from './lists.ts';
import { ask } from './requests.ts';

/** A fault for each of the hosts that has a newer version of the product. The host compares the two. */
export async function refuseDowngrades({ name, version }: Product, hosts: RunHost[], run: Run): Promise<RunError[]> {
  const suspects = suspectsOf(run.program);
  const faults = new Map<RunHost, RunError>();
  const look = async (host: RunHost): Promise<void> => {
    try {
      const { login, text, values } = await gatherLists(loginPart(host, run), suspects, run);
      const newer = (await ask(login, 'newer', { ...values, version }, text)).trim();
      const help = '--undo takes the newer run back; --allow-downgrade installs over it';
      if (newer)
        faults.set(host, new UsageError(`${host.name} has ${name} ${newer}, which is newer than ${version}`, help));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      const unknown = `the version of ${name} on ${host.name} cannot be read: ${error.message}`;
      // What becomes of a host that is down is for the steps to say.
      if (error instanceof HostError) run.log('warn', unknown);
      else faults.set(host, new UsageError(unknown));
    }
  };
  await runPool(hosts, HOSTS_AT_ONCE, () => run.signal.aborted, look);
  return hosts.flatMap((host) => faults.get(host) ?? []);
}
