import { makeList, tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { own } from '../../../values/operators.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import { lenientFields } from './entries.ts';
import type { Backend, SflowOperator, SflowWorkflow } from './workflow.ts';

/** srun's options that take a value, as an operator spells them. */
export const SRUN_OPTIONS = [
  ...['partition', 'account', 'qos', 'reservation', 'time', 'constraint', 'chdir', 'ntasks', 'ntasks_per_node'],
  ...['cpus_per_task', 'gpus', 'gpus_per_task', 'gres', 'mem', 'mem_per_cpu', 'wait', 'mpi'],
  ...['container_image', 'container_name', 'container_workdir'],
];

/** Those that take none, each with whether it is given by default. */
export const SRUN_SWITCHES = {
  exclusive: false,
  unbuffered: true,
  label: true,
  kill_on_bad_exit: false,
  overlap: true,
  container_remap_root: false,
};

const SETTINGS: Record<string, string[]> = {
  bash: [],
  srun: [
    ...SRUN_OPTIONS,
    ...Object.keys(SRUN_SWITCHES),
    ...['job_id', 'nodes', 'nodelist', 'export', 'extra_args'],
    ...['container_mount_home', 'container_writable', 'container_mounts'],
  ],
  docker: ['image', 'workdir', 'mounts', 'gpus', 'pass_envs', 'extra_args'],
  ssh: ['host', 'user', 'port', 'identity_file', 'extra_args'],
  python: ['python_exec', 'extra_args'],
};

/** A task's `operator`: absent for its backend's own, a name, or a table of `name` and settings that replace that one's. */
export function readOperator(
  node: Node | undefined,
  declared: Map<string, Node>,
  backend: Backend,
  at: Span,
  { diagnostics }: SflowWorkflow,
): SflowOperator {
  const name = node?.kind === 'table' ? node.fields.name : node;
  if (node && name?.kind !== 'scalar') mistake('`operator` needs `name`', 'name one of `operators`', node.span);
  const base =
    name?.kind === 'scalar'
      ? tableAt(declared.get(name.text) ?? unknownName('operator', name.text, declared.keys(), name))
      : undefined;
  const entries = new Map(entriesOf(base).map((entry) => [entry.key, entry]));
  for (const entry of entriesOf(tableAt(node))) {
    const before = entries.get(entry.key)?.node;
    if (entry.key === 'extra_args' && before?.kind === 'list' && entry.node.kind === 'list')
      entries.set(entry.key, { ...entry, node: makeList([...before.items, ...entry.node.items], entry.node.span) });
    else if (entry.node.kind !== 'scalar' || entry.node.value !== null) entries.set(entry.key, entry);
  }
  const typeNode = entries.get('type')?.node;
  const type = typeNode?.kind === 'scalar' ? typeNode.text : backend.isSlurm ? 'srun' : 'bash';
  const keys = own(SETTINGS, type) ?? unknownName('operator type', type, Object.keys(SETTINGS), typeNode);
  const given = [...entries.values()].filter(({ key }) => key !== 'name' && key !== 'type');
  return {
    name: name?.kind === 'scalar' ? name.text : `default_${backend.name}`,
    // A local backend has no job that a bare srun could join.
    type: type === 'srun' && !backend.isSlurm && given.length === 0 ? 'bash' : type,
    settings: lenientFields(given, `an operator of type ${type}`, keys, base?.span ?? at, diagnostics),
  };
}
