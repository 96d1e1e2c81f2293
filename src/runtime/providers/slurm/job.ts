import { execFile } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import type { HostServices } from '../../hosts/transport.ts';

export type ProcessSetting = Pick<HostServices, 'cwd' | 'env'>;

/** What one of Slurm's programs prints. */
export function slurm([program = '', ...args]: string[], setting: ProcessSetting): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, setting, (error, stdout, stderr) => {
      if (error) reject(new RunError(`${program} failed: ${stderr.trim() || error.message}`));
      else resolve(stdout);
    });
  });
}

/** A job's nodes, each with the srun options for a shell that shares all of it with the other steps. */
export async function nodesOf(
  jobId: string,
  setting: ProcessSetting,
): Promise<{ node: string; srunOptions: string[]; details: Table }[]> {
  const details = await slurm(['scontrol', '--details', 'show', 'job', jobId], setting);
  // A step asks for the job's total of GPUs unless told otherwise, and one node may not have so many.
  const hasTotal = /TresPerJob=\S*gpu/.test(details);
  const nodes = [];
  for (const [line, list = ''] of details.matchAll(/^\s+Nodes=(\S+) .*/gm)) {
    const gpus = [...line.matchAll(/\bgpu(?::[^:(,]+)?:(\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
    const srunOptions = ['--overlap', ...(hasTotal ? [gpus > 0 ? `--gpus=${gpus}` : '--gres=none'] : [])];
    const names = (await slurm(['scontrol', 'show', 'hostnames', list], setting)).match(/\S+/g) ?? [];
    const described = await slurm(['scontrol', '--oneliner', 'show', 'node', list], setting);
    for (const node of names)
      nodes.push({ node, srunOptions, details: { gpus, ip: await addressOf(node, described), job: jobId } });
  }
  if (nodes.length === 0) throw new RunError(`Slurm job ${jobId} ended as soon as it began`);
  return nodes;
}

async function addressOf(node: string, described: string): Promise<string> {
  const line = described.split('\n').find((each) => each.startsWith(`NodeName=${node} `));
  const address = /NodeAddr=(\S+)/.exec(line ?? '')?.[1] ?? node;
  // srun needs no address, so a name that only the cluster can resolve is no fault.
  return lookup(address, 4).then(
    (found) => found.address,
    () => address,
  );
}
