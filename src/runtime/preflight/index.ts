// The look at the hosts before a run: `--preflight`, and `requires`.

import type { Operation } from '../../operations/definition.ts';
import { needsOf } from '../../preflight/plan.ts';
import type { Entry } from '../../program/index.ts';
import { beginsWithPreflight } from '../../program/preflight.ts';
import { stepsIn } from '../../program/walk.ts';
import { type RunEnding, refusal } from '../engine/finish.ts';
import type { RunHost } from '../engine/host.ts';
import type { ReadyRun } from '../engine/start/prepare.ts';
import { runPool } from '../engine/steps/pool.ts';
import { type HostFindings, refusalOf, resultOf, tableOf } from './findings.ts';
import { lookAtHost } from './look.ts';
import { Requirements } from './requirements.ts';
import { type HostWants, LOGIN, RunWants } from './wants.ts';

const HOSTS_AT_ONCE = 32;

interface CheckedHost extends HostFindings {
  host: RunHost;
  wants: HostWants;
}

/** Gives an ending if the run must not begin. `wish` is true for `--preflight`, and false for `--no-preflight`. */
export async function preflight(ready: ReadyRun, wish: boolean | undefined): Promise<RunEnding | undefined> {
  const { run } = ready.frame;
  const requirements = new Requirements(run);
  const faults = await requirements.generalFaults();
  // For the hosts that the preflight has not seen, or could not reach.
  if (run.program.requires) run.admit = (action, frame) => requirements.admit(action, frame);
  if (!(wish ?? beginsWithPreflight(run.program))) return faults.length > 0 ? refusal(faults) : undefined;

  const wanted = await wantsOf(ready);
  const allHosts = [...run.inventory.named, run.inventory.defaultHost];
  const hosts = allHosts.flatMap((host): CheckedHost[] => {
    const wants = wanted.hosts.get(host);
    return wants ? [{ host, wants, name: host.name, findings: wants.findings }] : [];
  });
  if (hosts.length + wanted.unknown.size > 0) run.log('info', 'Preflight');
  const checkHost = async ({ host, wants, findings }: CheckedHost): Promise<void> => {
    findings.push(...(await lookAtHost(host, wants, run.signal)));
    const isOutOfReach = findings.some(({ check, verdict }) => check === 'login' && verdict !== 'ok');
    if (!isOutOfReach) findings.push(...(await requirements.findingsOn(host, wants.accounts.get(LOGIN))));
  };
  await runPool(hosts, HOSTS_AT_ONCE, () => run.signal.aborted, checkHost);
  run.signal.throwIfAborted();
  // A step must see its host as it is by then, and under the scenario's lock.
  run.facts?.forget();
  // No step will follow, so the closing table has nothing to tell.
  if (wish) for (const host of allHosts) host.status = undefined;

  const { hosts: rows, unknown } = resultOf(hosts, [...wanted.unknown]);
  run.preflight = { hosts: rows, unknown: unknown.map((text) => run.masker.mask(text)) };
  for (const line of tableOf(run.preflight)) run.log('info', line);
  const general = [...faults, ...wanted.faults.values()].map(({ message, help }) => ({ message, help }));
  return refusalOf(hosts, general);
}

async function wantsOf({ entry, frame }: ReadyRun): Promise<RunWants> {
  const operations = await operationsOf(entry);
  const wanted = new RunWants(frame);
  for (const need of needsOf(entry, frame.run.program, (name) => operations.get(name) as Operation))
    await wanted.add(need);
  return wanted;
}

/** A bundle carries only these. */
async function operationsOf(entry: Entry): Promise<Map<string, Operation>> {
  const names = new Set(stepsIn(entry).flatMap(({ body }) => (body.action === 'operation' ? body.operation : [])));
  const operations = new Map<string, Operation>();
  for (const name of names) operations.set(name, (await import(`../../operations/${name}/index.ts`)).default);
  return operations;
}
