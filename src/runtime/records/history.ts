// `--history` and `--undo`, which run no step of the scenario.

import { splitSelector } from '../../program/selector.ts';
import { traitsOf } from '../../program/traits.ts';
import { inputsForHosts } from '../../program/undo.ts';
import { stepsIn } from '../../program/walk.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { loadFormats } from '../../values/formats.ts';
import { endingOf, type RunEnding, refusal } from '../engine/finish.ts';
import type { Run } from '../engine/frame.ts';
import { valueIn } from '../engine/frame-values.ts';
import type { RunHost } from '../engine/host.ts';
import { faultOf, type StepFault } from '../engine/outcome.ts';
import { loadFileEnv } from '../engine/start/file-env.ts';
import { settleInputs } from '../engine/start/inputs.ts';
import { runPool } from '../engine/steps/pool.ts';
import { gatherLists, type HostRecords } from './lists.ts';
import { ask } from './requests.ts';
import { undoNewestRun } from './undo.ts';

export { reasonsNotToResume } from './resuming.ts';

const HOSTS_AT_ONCE = 32;

export async function visitHistory(run: Run, wish: 'history' | 'undo'): Promise<RunEnding> {
  const { program, performer } = run;
  let hosts: RunHost[];
  try {
    const faults = await prepareConnections(run);
    if (faults.length > 0) return refusal(faults);
    hosts = hostsToVisit(run);
  } catch (error) {
    return refusal([error]);
  }
  const check = !performer.makesChanges || undefined;
  await run.emit({ type: 'run_started', scenario: program.name, dryRun: false, check, returns: false, plan: [] });
  try {
    if (wish === 'undo' && performer.takesLocks && program.lock)
      await (await import('../engine/locks.ts')).startLocking(program.lock, run);
    const { listed, faults } = await listHosts(hosts, run);
    const ending = endingOf({ status: 'ok', faults });
    if (wish === 'history') return { ...ending, value: await historyOf(listed) };
    // The host that cannot be read may hold the newest run.
    return faults.length > 0 ? ending : await undoNewestRun(listed, run);
  } catch (error) {
    return endingOf({ status: 'failed', faults: [faultOf(error)] });
  }
}

async function prepareConnections(run: Run): Promise<RunError[]> {
  const { program, root } = run;
  await loadFormats(program);
  for (const { name, value } of program.variables) root.scope.declare(name, () => valueIn(root, value));
  return settleInputs(new Map(inputsForHosts(program).map((input) => [input, root])), run, () => loadFileEnv(run));
}

function hostsToVisit({ inventory, options }: Run): RunHost[] {
  const { named, server, defaultHost } = inventory;
  const hosts = [...named, ...(server || (options.local && named.length === 0) ? [defaultHost] : [])];
  const limit = options.limit?.flatMap(splitSelector);
  const allowed = new Set(limit?.length ? inventory.select(limit).hosts : hosts);
  const chosen = hosts.filter((host) => allowed.has(host));
  if (chosen.length === 0) throw new UsageError('there is no host whose history could be read');
  return chosen;
}

async function listHosts(hosts: RunHost[], run: Run): Promise<{ listed: HostRecords[]; faults: StepFault[] }> {
  const { program, signal } = run;
  // Another login user's run can be found only among root's records.
  const suspects = stepsIn(...program.entries).some(({ body }) => traitsOf(body).sudo === true) ? ['root'] : [];
  const listed = new Map<RunHost, HostRecords>();
  const faults: StepFault[] = [];
  const list = async (host: RunHost): Promise<void> => {
    try {
      const login = { machine: host.machine, scenario: program.name, run: '', signal };
      await run.lock?.(login.machine);
      listed.set(host, await gatherLists(login, suspects, run));
    } catch (error) {
      const fault = faultOf(error);
      const isPlain = error instanceof RunError && !fault.isHostError;
      faults.push(isPlain ? { ...fault, message: `${host.name}: ${fault.message}` } : fault);
    }
  };
  await runPool(hosts, HOSTS_AT_ONCE, () => false, list);
  return { listed: hosts.flatMap((host) => listed.get(host) ?? []), faults };
}

async function historyOf(listed: HostRecords[]): Promise<string> {
  const texts = listed.map(
    async ({ login, text, values }) => `${login.machine.target.name}\n${await ask(login, 'history', values, text)}`,
  );
  return (await Promise.all(texts)).join('');
}
