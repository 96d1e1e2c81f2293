import type { Binding } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import { toText } from '../../../values/text.ts';
import type { Table } from '../../../values/value.ts';
import type { ActionContext } from '../../engine/action-context.ts';
import {
  type LinkProcess,
  spawnLinkProcess,
  stopLinkProcess,
  tailOf,
  whyNotStarted,
} from '../../hosts/connect/link-process.ts';
import { unlessAborted, within } from '../../hosts/shell/wait.ts';
import { constant } from '../definition.ts';
import type { Lease } from '../leases.ts';
import { nodesOf, type ProcessSetting, slurm } from './job.ts';
import { NODES } from './nodes.ts';
import { sallocOptions, srunCommand } from './options.ts';

/** salloc gives the nodes back when this ends, and it ends with its input: even a run that is killed holds nothing. */
const HOLDING_COMMAND = ['sh', '-c', 'echo "job $SLURM_JOB_ID"; read -r _; exit 0'];
const RELEASE_MS = 10_000;

/** Waits for nodes, and puts them in the inventory. */
export async function allocate(settings: Binding[], given: Table, lease: Lease, context: ActionContext): Promise<void> {
  const { providers, processEnv } = context;
  const { program, inventory } = providers;
  const setting = { cwd: providers.cwd, env: { ...processEnv, ...context.env() } };
  const written = Object.fromEntries(settings.map(({ name, value }) => [name, providers.filler().value(value)]));
  const { job, ...wanted } = { ...written, ...given };
  const options = [`--job-name=${program.name}`, '--no-bell', ...sallocOptions(wanted)];
  const running = toText(job ?? '', 'job');
  // A job that was there before is not this run's to end.
  if (running) lease.hold([], async () => {});
  const jobId = running || (await requestJob(options, setting, lease, context));
  // The scenario's env may be what names the cluster.
  const cluster =
    setting.env.SLURM_CONF === processEnv.SLURM_CONF ? [] : ['env', `SLURM_CONF=${setting.env.SLURM_CONF}`];
  for (const { node, srunOptions, details } of await nodesOf(jobId, setting)) {
    const name = inventory.named.some((host) => host.name === node) ? `${node}@${jobId}` : node;
    const srun = (resources: string[]): string[] => [...cluster, ...srunCommand(jobId, node, resources)];
    lease.names.push(name);
    const definition = { name, host: constant(node), tags: [], variables: [], transport: constant(srun(srunOptions)) };
    NODES.set(lease.admit(definition, details), srun);
  }
}

/** Waits for a new job, which the lease then holds, and gives its id. */
async function requestJob(
  options: string[],
  setting: ProcessSetting,
  lease: Lease,
  context: ActionContext,
): Promise<string> {
  const salloc = spawnLinkProcess(['salloc', ...options, ...(lease.keep ? ['--no-shell'] : HOLDING_COMMAND)], setting);
  const ended = new Promise<true>((resolve) =>
    salloc.on('close', () => resolve(true)).on('error', () => resolve(true)),
  );
  const jobId = await unlessAborted(granted(salloc, lease, context), context.signal).catch(async (error: unknown) => {
    // salloc takes its request out of the queue as it ends.
    stopLinkProcess(salloc);
    await within(RELEASE_MS, ended);
    throw error;
  });

  const giveBack = async (_names: string[], isLast: boolean): Promise<void> => {
    if (!isLast) return;
    salloc.stdin.end();
    const isDone =
      !lease.keep && (await within(RELEASE_MS, unlessAborted(ended, context.abandon))) && salloc.exitCode === 0;
    if (isDone) return;
    stopLinkProcess(salloc);
    await slurm(['scancel', '--quiet', jobId], setting);
  };
  lease.hold([], giveBack);
  context.log('info', `Slurm job ${jobId} is granted${lease.keep ? `; \`scancel ${jobId}\` ends it` : ''}`);
  return jobId;
}

/** Gives the job's id. */
function granted(salloc: LinkProcess, { keep, provider }: Lease, { log }: ActionContext): Promise<string> {
  const complaint = tailOf(salloc.stderr);
  const printed = tailOf(salloc.stdout);
  return new Promise((resolve, reject) => {
    const refuse = (cause: string): void => reject(new RunError(`Slurm gave ${provider} no nodes: ${cause}`));
    const reportWait = (): void => {
      const waiting = /job (\d+) queued/.exec(complaint.text())?.[1];
      if (!waiting) return;
      log('info', `Slurm job ${waiting} is waiting for nodes`);
      salloc.stderr.off('readable', reportWait);
    };
    salloc.stderr.on('readable', reportWait);
    salloc.stdout.on('readable', () => {
      const jobId = /^job (\d+)$/m.exec(printed.text())?.[1];
      if (jobId) resolve(jobId);
    });
    salloc.on('error', (error) => refuse(whyNotStarted(error)));
    salloc.on('close', (code) => {
      const jobId = /Granted job allocation (\d+)/.exec(complaint.text())?.[1];
      if (keep && code === 0 && jobId) resolve(jobId);
      else refuse(onOneLine(complaint.text()));
    });
  });
}

const onOneLine = (said: string): string => said.replace(/^salloc: (error: )?/gm, '').replaceAll('\n', '; ');
