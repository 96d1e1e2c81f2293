import { mistake } from '../kit/faults.ts';
import {
  arrow,
  call,
  field,
  list,
  literal,
  method,
  namespace,
  overItems,
  type PythonValue,
  table,
  withField,
} from '../python/values/code.ts';
import { ANY, INT, listOf, STR } from '../python/values/kinds.ts';
import { NODES } from './backends.ts';
import { findTask } from './tasks.ts';
import { contextOf } from './templates.ts';
import { type Backend, lateValue, type SflowTask, type SflowWorkflow } from './workflow.ts';

/** One run of a task's script. */
export interface Replica {
  task: SflowTask;
  name: PythonValue;
  /** These are worked out only where they are read, since a shell bundle cannot share out nodes. */
  nodes(): PythonValue;
  gpus(): PythonValue;
}

export function replicaOf(task: SflowTask, index: PythonValue, workflow: SflowWorkflow): Replica {
  const { backend, replicas, resources } = task;
  const name = replicas ? field(replicas.names, index, STR) : literal(task.name);
  if (resources.size === 0) return { task, name, nodes: () => backend.nodes(), gpus: () => list([]) };
  const shares = lateValue(workflow, [backend.name, 'shares'], () => allotment(backend, workflow));
  const share = field(field(shares, task.name), index);
  const renumbered = arrow(['at', 'index'], (at, own) => withField(field(backend.nodes(), at), 'index', own));
  return {
    task,
    name,
    nodes: () => method(field(share, 'nodes'), 'map', NODES, renumbered),
    gpus: () => field(share, 'gpus', listOf(INT)),
  };
}

/** One field of each of a replica's nodes. */
export const ofNodes = (replica: Replica, key: 'name' | 'ip_address'): PythonValue =>
  overItems(replica.nodes(), 'map', (node) => field(node, key, STR));

export const withCommas = (items: PythonValue): PythonValue => method(items, 'join', STR, ',');

function allotment(backend: Backend, workflow: SflowWorkflow): PythonValue {
  // Tasks elsewhere take nothing here, but one of ours may wait for another through them.
  const requests = [...workflow.tasks.values()].map((task): [string, PythonValue] => {
    const after = task.dependsOn.map((each) => literal(findTask(each.text, workflow, each).task.name));
    const fields = new Map(task.backend === backend ? task.resources : []);
    if (task.replicas) fields.set('copies', task.replicas.total).set('in_turn', task.replicas.isSequential);
    if (task.probes.readiness) fields.set('stays', literal(true));
    if (after.length > 0) fields.set('after', list(after));
    return [task.name, table([...fields])];
  });
  const gpusOfNode = arrow(['node'], (node) => field(node, 'num_gpus'));
  return call('allot', ANY, method(backend.nodes(), 'map', ANY, gpusOfNode), table(requests), true);
}

/** `task`, in scripts. */
export const taskContext = (workflow: SflowWorkflow): PythonValue =>
  namespace('task', (key) => {
    const { task, replica } = findTask(`${key}`, workflow);
    const one = (index: PythonValue): PythonValue => {
      const { name, nodes, gpus } = replicaOf(task, index, workflow);
      return contextOf('task', {
        name: () => name,
        nodes,
        gpus,
        backend: () => literal(task.backend.name),
        operator: () => literal(task.operator.name),
      });
    };
    if (replica || !task.replicas) return one(replica ?? literal(0));
    return namespace(`task.${key}`, (index) =>
      typeof index === 'number' && index >= 0
        ? one(literal(index))
        : mistake(`\`${key}\` has replicas`, `name one, as in task.${key}[0].${index}`),
    );
  });
