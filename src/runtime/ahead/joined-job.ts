// Several jobs that change nothing, as one job: templates/host/jobs/looks.sh.

import looks from '#host/jobs/looks.sh';
import type { Job, Machine, NamedScript } from '../hosts/machine.ts';
import { assignments } from '../hosts/shell/encode.ts';
import { randomToken, splitMarks } from '../hosts/shell/marks.ts';

export type JoinableJob = Job & { program: { scripts: NamedScript[] } };

export const isJoinable = (job: Job): job is JoinableJob =>
  'scripts' in job.program && !job.program.errexit && (job.stdin ?? job.env ?? job.detach) === undefined;

/**
 * The jobs have one user and one folder. Gives the stdout of each before the first that failed, found a change, or
 * wrote to stderr.
 */
export async function runJoined(machine: Machine, jobs: JoinableJob[], signal: AbortSignal): Promise<Buffer[]> {
  const [first] = jobs;
  if (!first) return [];
  const token = randomToken();
  const scripts = new Map(jobs.flatMap(({ program }) => program.scripts).map((script) => [script.name, script]));
  const streams = { stdout: partedStream(token), stderr: partedStream(token) };
  await machine.run({
    program: { scripts: [...[...scripts.values()].map(asFunction), { name: 'looks', code: looks }] },
    values: {
      __scc_look_token: token,
      __scc_look_count: `${jobs.length}`,
      ...Object.assign({}, ...jobs.map(valuesOf)),
    },
    cwd: first.cwd,
    sudo: first.sudo,
    signal,
    onOutput: (stream, data) => streams[stream].write(data),
  });
  const complaining = streams.stderr.parts.findIndex(({ length }) => length > 0);
  return streams.stdout.parts.slice(0, complaining < 0 ? streams.stderr.parts.length : complaining);
}

const functionName = ({ name }: NamedScript): string => `__scc_script_${Buffer.from(name).toString('hex')}`;

/** So the host reads each script once, however many looks run it. */
const asFunction = (script: NamedScript): NamedScript => ({
  name: `looks/${script.name}`,
  code: `${functionName(script)}() {\n${script.code}\n}`,
});

const valuesOf = ({ program, values }: JoinableJob, index: number): Record<string, string> => ({
  [`__scc_look_scripts_${index + 1}`]: program.scripts.map(functionName).join(' '),
  [`__scc_look_values_${index + 1}`]: assignments(values),
});

/** Each part is what came before one mark. */
function partedStream(token: string): { parts: Buffer[]; write(chunk: Buffer): void } {
  const parts: Buffer[] = [];
  const chunks: Buffer[] = [];
  const write = splitMarks(token, {
    data: (bytes) => chunks.push(bytes),
    message: () => parts.push(Buffer.concat(chunks.splice(0))),
  });
  return { parts, write };
}
