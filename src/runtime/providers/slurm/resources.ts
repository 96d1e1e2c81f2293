import type { CommandAction } from '../../../program/index.ts';
import { toInteger } from '../../../values/convert.ts';
import type { ActionContext } from '../../engine/action-context.ts';
import type { Machine } from '../../hosts/machine.ts';
import { NODES } from './nodes.ts';

let steps = 0;

/** A machine whose job runs in an srun of its own, which waits until Slurm has these resources free. */
export function withResources(
  machine: Machine,
  { cpus, gpus }: NonNullable<CommandAction['resources']>,
  context: ActionContext,
): Machine {
  const { inventory, machines, runsHostsLocally } = context.providers;
  const host = inventory.named.find(({ name }) => name === context.host);
  const srun = host && Array.isArray(machine.target.transport) && NODES.get(host);
  if (!srun) {
    if (!runsHostsLocally) context.log('warn', `\`resources\` has no effect: ${machine.target.name} is no Slurm node`);
    return machine;
  }
  const gpuCount = gpus ? context.text(gpus) : '0';
  const resources = [
    '--exact',
    `--cpus-per-task=${cpus ? toInteger(context.value(cpus), 'resources.cpus') : 1}`,
    gpuCount === '0' ? '--gres=none' : `--gpus=${gpuCount}`,
  ];
  const name = `${host.name} (srun ${++steps})`;
  const target = { ...machine.target, name, firstCommand: srun(resources) };
  return {
    target,
    reconnect: (signal) => machine.reconnect(signal),
    sftp: (...args) => machine.sftp(...args),
    run: (job) =>
      machines
        .get(target)
        .run(job)
        .finally(() => machines.release(name)),
  };
}
