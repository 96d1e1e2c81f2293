import { execFile } from 'node:child_process';
import { RunError } from '../../errors.ts';
import type { HostServices } from '../../hosts/transport.ts';

type Place = Pick<HostServices, 'cwd' | 'env'>;

/** What one of Slurm's programs prints. */
export function slurm([program = '', ...args]: string[], place: Place): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, place, (error, stdout, stderr) => {
      if (error) reject(new RunError(`${program} failed: ${stderr.trim() || error.message}`));
      else resolve(stdout);
    });
  });
}

/** A job's nodes, each with the srun options for a shell that shares all of it with the other steps. */
export async function nodesOf(jobId: string, place: Place): Promise<{ node: string; share: string[] }[]> {
  const details = await slurm(['scontrol', '--details', 'show', 'job', jobId], place);
  // A step asks for the job's total of GPUs unless told otherwise, and one node may not have so many.
  const hasTotal = /TresPerJob=\S*gpu/.test(details);
  const nodes = [];
  for (const [line, list = ''] of details.matchAll(/^\s+Nodes=(\S+) .*/gm)) {
    const gpus = [...line.matchAll(/\bgpu(?::[^:(,]+)?:(\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
    const share = ['--overlap', ...(hasTotal ? [gpus > 0 ? `--gpus=${gpus}` : '--gres=none'] : [])];
    const names = (await slurm(['scontrol', 'show', 'hostnames', list], place)).match(/\S+/g) ?? [];
    nodes.push(...names.map((node) => ({ node, share })));
  }
  if (nodes.length === 0) throw new RunError(`Slurm job ${jobId} ended as soon as it began`);
  return nodes;
}
