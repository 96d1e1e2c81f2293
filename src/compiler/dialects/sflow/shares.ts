import { mistake } from '../kit/faults.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  field,
  list,
  literal,
  method,
  namespace,
  type PythonValue,
  table,
  variable,
  withField,
} from '../python/values/code.ts';
import { ANY, INT, listOf } from '../python/values/kinds.ts';
import { NODES } from './backends.ts';
import { findTask } from './tasks.ts';
import { type Backend, contextOf, type SflowTask, type SflowWorkflow } from './workflow.ts';

/** The nodes and GPUs of one replica. */
export interface ReplicaShare {
  nodes: PythonValue;
  gpus: PythonValue;
}

export function shareOf({ name, backend }: SflowTask, replica: PythonValue, workflow: SflowWorkflow): ReplicaShare {
  const all = backend.nodes();
  const plan = `${backend.identifier}_shares`;
  if (!workflow.late.has(plan)) workflow.late.set(plan, expression(allotment(backend, workflow)));
  const share = field(field(variable(plan), name), replica);
  const renumbered = arrow(['at', 'index'], (at, index) => withField(field(all, at), 'index', index));
  return { nodes: method(field(share, 'nodes'), 'map', NODES, renumbered), gpus: field(share, 'gpus', listOf(INT)) };
}

function allotment(backend: Backend, workflow: SflowWorkflow): PythonValue {
  // Tasks elsewhere take nothing here, but one of ours may wait for another through them.
  const requests = [...workflow.tasks.values()].map((task): [string, PythonValue] => {
    const after = task.dependsOn.map((each) => literal(findTask(each.text, workflow, each).task.name));
    const fields = new Map(task.backend === backend ? task.resources : []);
    if (task.replicas) fields.set('copies', task.replicas.total);
    if (task.replicas?.isSequential) fields.set('in_turn', literal(true));
    if (after.length > 0) fields.set('after', list(after));
    return [task.name, table([...fields])];
  });
  const gpusOfNode = arrow(['node'], (node) => field(node, 'num_gpus'));
  return call('allot', ANY, method(backend.nodes(), 'map', ANY, gpusOfNode), table(requests));
}

/** `task`, in scripts. */
export const taskContext = (workflow: SflowWorkflow): PythonValue =>
  namespace('task', (name) => {
    const { task, replica } = findTask(`${name}`, workflow);
    const one = (index: number): PythonValue =>
      contextOf('task', {
        name: () => literal(task.replicas ? `${task.name}_${index}` : task.name),
        nodes: () => shareOf(task, literal(index), workflow).nodes,
        gpus: () => shareOf(task, literal(index), workflow).gpus,
        backend: () => literal(task.backend.name),
        operator: () => literal(task.operator),
      });
    if (replica !== undefined || !task.replicas) return one(replica ?? 0);
    return namespace(`task.${name}`, (index) =>
      typeof index === 'number' && index >= 0
        ? one(index)
        : mistake(`\`${name}\` has replicas`, `name one, as in task.${name}[0].${index}`),
    );
  });
