// What reads the hosts' history: `--history` and `--undo`, which run no step, and the checks before a run.

import { splitSelector } from '../../program/selector.ts';
import { delegateSelectors } from '../../program/undo.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { endingOf, type RunEnding, refusal } from '../engine/finish.ts';
import type { Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { faultOf, type StepFault } from '../engine/outcome.ts';
import { prepareConnections } from '../engine/start/connections.ts';
import { runPool } from '../engine/steps/pool.ts';
import { refuseDowngrades } from './downgrade.ts';
import { keptRunsIn } from './kept-runs.ts';
import { gatherLists, HOSTS_AT_ONCE, type HostRecords, loginPart, suspectsOf } from './lists.ts';
import { ask, rowsOf } from './requests.ts';
import { type RecordedRun, reasonsNotToResume } from './resuming.ts';
import { undoNewestRun } from './undo.ts';

/** What the hosts' records have against a run that is about to start. */
export async function reasonsNotToRun(
  run: Run,
  earlierRun: RecordedRun | undefined = run.earlierRun,
): Promise<RunError[]> {
  const { program, options } = run;
  const guarded = options.allowDowngrade ? undefined : program.product;
  const downgrades = guarded ? await refuseDowngrades(guarded, hostsAtStake(run), run) : [];
  return [...downgrades, ...(await reasonsNotToResume(run, earlierRun))];
}

export async function visitHistory(run: Run, wish: 'history' | 'undo'): Promise<RunEnding> {
  const { program, performer } = run;
  let hosts: RunHost[];
  try {
    const faults = await prepareConnections(run);
    if (faults.length > 0) return refusal(faults);
    hosts = hostsWithRecords(run);
    if (hosts.length === 0) throw new UsageError('there is no host whose history could be read');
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
    if (wish === 'history') {
      await tellHistory(listed, run);
      return { ...ending, value: await historyOf(listed) };
    }
    // The host that cannot be read may hold the newest run.
    return faults.length > 0 ? ending : await undoNewestRun(listed, run);
  } catch (error) {
    return endingOf({ status: 'failed', faults: [faultOf(error)] });
  }
}

function hostsWithRecords({ inventory, options }: Run): RunHost[] {
  const { named, server, defaultHost } = inventory;
  const hosts = [...named, ...(server || (options.local && named.length === 0) ? [defaultHost] : [])];
  const limit = options.limit?.flatMap(splitSelector);
  const allowed = new Set(limit?.length ? inventory.select(limit).hosts : hosts);
  return hosts.filter((host) => allowed.has(host));
}

function hostsAtStake(run: Run): RunHost[] {
  const delegates = delegateSelectors(run.program).flatMap(
    (selector) => run.inventory.match(splitSelector(selector)).hosts,
  );
  return [...new Set([...hostsWithRecords(run), ...delegates])];
}

async function listHosts(hosts: RunHost[], run: Run): Promise<{ listed: HostRecords[]; faults: StepFault[] }> {
  const suspects = suspectsOf(run.program);
  const listed = new Map<RunHost, HostRecords>();
  const faults: StepFault[] = [];
  const list = async (host: RunHost): Promise<void> => {
    try {
      const login = loginPart(host, run);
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

async function tellHistory(listed: HostRecords[], { options: { onFinding }, masker }: Run): Promise<void> {
  if (!onFinding) return;
  const histories = listed.map(async ({ login, text, values }) => {
    const rows = rowsOf(await ask(login, 'history', { ...values, as_rows: 'yes' }, text));
    return { host: login.machine.target.name, runs: keptRunsIn(rows, (each) => masker.mask(each)) };
  });
  for (const history of await Promise.all(histories)) onFinding({ type: 'history', ...history });
}

async function historyOf(listed: HostRecords[]): Promise<string> {
  const texts = listed.map(
    async ({ login, text, values }) => `${login.machine.target.name}\n${await ask(login, 'history', values, text)}`,
  );
  return (await Promise.all(texts)).join('');
}
