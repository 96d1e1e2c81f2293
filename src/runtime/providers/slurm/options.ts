import { toDuration } from '../../../values/convert.ts';
import { RunError } from '../../../values/errors.ts';
import { toText } from '../../../values/text.ts';
import type { Table, Value } from '../../../values/value.ts';

const SETTINGS = ['nodes', 'partition', 'time', 'gpus', 'account', 'args', 'job'];

/** What a login would have. As on any other host, the rest of this machine's environment stays here. */
const LOGIN_ENV = 'PATH,HOME,USER,LOGNAME,SHELL,LANG,TZ,SLURM_CONF';

export function sallocOptions({ args = [], ...settings }: Table): string[] {
  const options = Object.entries(settings).flatMap(([name, value]) => {
    if (!SETTINGS.includes(name)) throw new RunError(`Slurm has no setting "${name}"`, `use ${SETTINGS.join(', ')}`);
    const text = name === 'time' ? slurmTime(value) : toText(value ?? '', name);
    return text === '' || (name === 'gpus' && text === '0') ? [] : [`--${name}=${text}`];
  });
  return [...options, ...[args].flat().map((word) => toText(word, 'args'))];
}

/** Slurm's own forms pass as they are. It counts in minutes, and knows no `90m` or `2h`. */
function slurmTime(value: Value): string {
  const text = toText(value ?? '', 'time');
  return /^\d.*[a-z]$/.test(text) ? `${Math.ceil(toDuration(text, 'time') / 60_000)}` : text;
}

/** The command that carries a shell to a node. */
export const srunCommand = (jobId: string, node: string, resources: string[]): string[] => [
  'srun',
  `--jobid=${jobId}`,
  `--nodelist=${node}`,
  '--nodes=1',
  '--ntasks=1',
  // All of the job's memory, with none taken from its other steps, which would otherwise wait for this one.
  '--mem=0',
  '--job-name=scc',
  '--mpi=none',
  '--quiet',
  '--unbuffered',
  `--export=${LOGIN_ENV}`,
  ...resources,
];
