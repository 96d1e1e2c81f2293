import { sliceText } from '../kit/scalars.ts';
import {
  arrow,
  call,
  choice,
  field,
  infix,
  list,
  method,
  overItems,
  type PythonValue,
  pattern,
  python,
} from '../python/values/code.ts';
import { BOOL, INT, listOf, STR } from '../python/values/kinds.ts';
import { joined, negated } from '../python/values/operations.ts';
import { either, type OperatorArguments, type ProgramArgument } from './arguments.ts';
import { isLocal } from './artifacts.ts';
import { folderOf, OUTPUT_FOLDER, RUN_FOLDER, WORKSPACE } from './folders.ts';
import { SRUN_OPTIONS, SRUN_SWITCHES } from './operators.ts';
import { ofNodes, type Replica, withCommas } from './shares.ts';
import type { StandaloneScript } from './standalone.ts';
import { renderedIn } from './templates.ts';
import type { SflowWorkflow } from './workflow.ts';

const MOUNTS = '--container-mounts';

const flagFor = (key: string): string => `--${key.replaceAll('_', '-')}`;

/** srun and its options, for a step of the backend's job on the replica's nodes. `needed` must reach its environment. */
export function srunArguments(
  given: OperatorArguments,
  replica: Replica,
  needed: string[],
  workflow: SflowWorkflow,
): ProgramArgument[] {
  const listed = given.texts('nodelist');
  const { extra, mounts } = splitExtraArguments(given, workflow);
  return [
    'srun',
    ...['--jobid', given.text('job_id') ?? replica.task.backend.job()],
    ...['--nodes', given.text('nodes') ?? field(replica.nodes(), 'length', INT)],
    ...['--nodelist', withCommas(listed.length > 0 ? list(listed) : ofNodes(replica, 'name'))],
    ...['--job-name', replica.name, '--export', exported(given.text('export'), needed)],
    ...SRUN_OPTIONS.flatMap((key) => given.option(flagFor(key), key)),
    ...Object.entries(SRUN_SWITCHES).flatMap(([key, byDefault]) => either(given.isOn(key, byDefault), [flagFor(key)])),
    ...containerArguments(given, mounts, replica, workflow),
    ...extra,
  ];
}

/** A Slurm that manages GPUs writes over CUDA_VISIBLE_DEVICES. The share is put back, unless the step asks Slurm for its own. */
export function keepingGpus(
  plain: StandaloneScript,
  gpus: PythonValue | undefined,
  { fields }: OperatorArguments,
): StandaloneScript {
  const asksInExtras = fields.scalars('extra_args').some(({ text }) => /^--(?:gres|gpus)/.test(text));
  if (!gpus || asksInExtras || ['gpus', 'gpus_per_task', 'gres'].some((key) => fields.get(key))) return plain;
  return {
    script: joined(['export CUDA_VISIBLE_DEVICES="$SFLOW_GPUS"; ', plain.script]),
    values: new Map(plain.values).set('SFLOW_GPUS', gpus),
  };
}

function exported(given: PythonValue | undefined, needed: string[]): ProgramArgument {
  if (!given || needed.length === 0) return given ?? 'ALL';
  // NONE cannot go with names, and names alone pass nothing else.
  return method(joined([given, `,${needed}`]), 'replace', STR, pattern(/^(?:NONE)?,/i), '');
}

/** Mounts among `extra_args` join the others, since the option is given once. */
function splitExtraArguments(
  { fields }: OperatorArguments,
  workflow: SflowWorkflow,
): Record<'extra' | 'mounts', PythonValue[]> {
  const [extra, mounts]: [PythonValue[], PythonValue[]] = [[], []];
  const words = fields.scalars('extra_args');
  for (const [index, word] of words.entries()) {
    if (words[index - 1]?.text === MOUNTS) mounts.push(renderedIn(word, workflow));
    else if (word.text.startsWith(`${MOUNTS}=`)) mounts.push(renderedIn(sliceText(word, MOUNTS.length + 1), workflow));
    else if (word.text !== MOUNTS) extra.push(renderedIn(word, workflow));
  }
  return { extra, mounts };
}

/** These options belong to the pyxis plugin, without which srun refuses them. So only a task with a container gets them. */
function containerArguments(
  given: OperatorArguments,
  extraMounts: PythonValue[],
  replica: Replica,
  workflow: SflowWorkflow,
): ProgramArgument[] {
  const { fields } = given;
  const hasContainer = fields.get('container_image') ?? fields.get('container_name');
  const asksInExtras = fields.scalars('extra_args').some(({ text }) => text.startsWith('--container-'));
  const own = given.texts('container_mounts');
  if (!hasContainer && !asksInExtras && own.length === 0) return [];
  const mounts = [...own, ...(hasContainer ? [automaticMounts(own, replica, workflow)] : []), ...extraMounts];
  return [
    ...either(given.isOn('container_mount_home', false), ['--container-mount-home'], ['--no-container-mount-home']),
    ...either(given.isOn('container_writable', true), ['--container-writable']),
    ...(mounts.length > 0 ? [MOUNTS, withCommas(method(list(mounts), 'flat', listOf(STR)))] : []),
  ];
}

/** The artifacts and the run's folders are in the container at the same paths, unless the operator mounts them so itself. */
function automaticMounts(own: PythonValue[], replica: Replica, workflow: SflowWorkflow): PythonValue {
  const ofArtifacts = [...workflow.artifacts.values()].map(({ uri, path }) => foldersToMount(uri(), path()));
  const all = list([...ofArtifacts, WORKSPACE, OUTPUT_FOLDER, RUN_FOLDER, folderOf(replica.name)]);
  const folders = python('unique', listOf(STR), method(all, 'flat', listOf(STR)));
  const starts = overItems(folders, 'map', (folder) => joined([folder, ':', folder, ':']));
  const isMounted = (start: PythonValue): PythonValue =>
    method(
      list(own),
      'some',
      BOOL,
      arrow(['sflow_mount'], (mount) => method(infix(mount, '+', ':'), 'startsWith', BOOL, start)),
    );
  const lacking = own.length > 0 ? overItems(starts, 'filter', (start) => negated(isMounted(start)), own) : starts;
  return overItems(lacking, 'map', (start) => joined([start, 'rw']));
}

/** The folder itself, or the one that holds the file. An image needs none. */
function foldersToMount(uri: PythonValue, path: PythonValue): PythonValue {
  const looksLikeFile = method(pattern(/[^/]\.[^./]+$/), 'test', BOOL, path);
  const isFile = choice(call('exists', BOOL, path), python('isFile', BOOL, path), looksLikeFile);
  const isImage = method(pattern(/\.sqsh$/i), 'test', BOOL, path);
  const folder = choice(isFile, call('dir', STR, path), path);
  return choice(infix(isLocal(uri), '&&', negated(isImage)), list([folder]), list([]));
}
