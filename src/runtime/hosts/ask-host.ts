import { RunError } from '../../values/errors.ts';
import type { Job, Machine, NamedScript } from './machine.ts';

/** Runs a short script of scc's own, and gives the lines that it prints. A script that fails gives the cause on stderr. */
export async function askHost(
  machine: Machine,
  script: NamedScript,
  job: Pick<Job, 'values' | 'sudo' | 'cwd' | 'signal'>,
): Promise<string[]> {
  if (Object.values(job.values ?? {}).some((value) => value.includes('\0')))
    throw new RunError('a path or a key holds a NUL byte');
  const said = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const onOutput: Job['onOutput'] = (stream, data) => void said[stream].push(data);
  const { exitCode } = await machine.run({ ...job, program: { scripts: [script] }, onOutput });
  if (exitCode === 0) return Buffer.concat(said.stdout).toString().split('\n').slice(0, -1);
  throw new RunError(
    Buffer.concat(said.stderr).toString().trim() || `a script of scc ended with exit code ${exitCode}`,
  );
}
