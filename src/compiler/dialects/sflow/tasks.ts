import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { unknownName, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { choice, infix, list, literal, method, type PythonValue } from '../python/values/code.ts';
import { INT } from '../python/values/kinds.ts';
import { readOperator } from './operators.ts';
import { readReplicas } from './replicas.ts';
import { countIn, valueIn } from './templates.ts';
import { type Backend, type SflowTask, type SflowWorkflow, TASK_KEYS } from './workflow.ts';

export function readTask(
  { key, keySpan, node }: TableEntry<Node>,
  operators: Map<string, Node>,
  workflow: SflowWorkflow,
): SflowTask {
  const { diagnostics } = workflow;
  const fields = new Fields(node, 'a task', TASK_KEYS, diagnostics);
  warnOfTimeout(fields.get('timeout'), workflow);
  const [variables, replicas, resources] = [fields.get('variables'), fields.get('replicas'), fields.get('resources')];
  if (variables)
    diagnostics.report(
      differs("a task's own `variables` have no effect, as in sflow", 'move them to the `variables` of the workflow'),
      variables.span,
    );
  const backend = backendNamed(fields.get('backend'), workflow);
  const probesNode = fields.get('probes');
  const probes = probesNode && new Fields(probesNode, '`probes`', ['readiness', 'failure'], diagnostics);
  return {
    name: key,
    at: keySpan,
    fields,
    backend,
    operator: readOperator(fields.get('operator'), operators, backend, keySpan, workflow),
    dependsOn: fields.scalars('depends_on').filter(({ text }) => !workflow.isMissing(text)),
    replicas: replicas && readReplicas(key, replicas, workflow),
    resources: resources ? readResources(resources, workflow) : new Map(),
    probes: { readiness: probes?.get('readiness'), failure: probes?.get('failure') },
  };
}

export function warnOfTimeout(node: Node | undefined, { diagnostics }: SflowWorkflow): void {
  const help = "to set a limit, start the command with `timeout`, or give a Slurm backend's `time`";
  if (node) diagnostics.report(differs('`timeout` has no effect, as in sflow', help), node.span);
}

function backendNamed(node: Node | undefined, { backends }: SflowWorkflow): Backend {
  const all = [...backends.values()];
  const name = node?.kind === 'table' && node.keys.size === 1 ? node.fields.name : node;
  if (!name) return (all.find(({ isDefault }) => isDefault) ?? all[0]) as Backend;
  if (name.kind !== 'scalar')
    unsupported('`backend` with settings of its own', 'declare it under `backends`, and give its name', name.span);
  return backends.get(name.text) ?? unknownName('backend', name.text, backends.keys(), name);
}

function readResources(node: Node, workflow: SflowWorkflow): Map<string, PythonValue> {
  const { diagnostics } = workflow;
  const fields = new Fields(node, '`resources`', ['nodes', 'gpus'], diagnostics);
  const [nodesNode, gpusNode] = [fields.get('nodes'), fields.get('gpus')];
  const nodes = nodesNode && new Fields(nodesNode, '`nodes`', ['count', 'indices', 'exclude'], diagnostics);
  const gpus = gpusNode && new Fields(gpusNode, '`gpus`', ['count'], diagnostics);
  const [indices, excluded] = [nodes?.get('indices'), nodes?.scalars('exclude') ?? []];
  const asked = {
    nodes: countIn(nodes?.get('count'), workflow),
    indices: indices && valueIn(indices, workflow),
    exclude: excluded.length > 0 && list(excluded.flatMap((index) => countIn(index, workflow) ?? [])),
    gpus: countIn(gpus?.get('count'), workflow),
  };
  return new Map(Object.entries(asked).flatMap(([key, value]) => (value ? [[key, value] as const] : [])));
}

/** The task that a name means: its own, or that of one of its replicas, with that one's index. */
export function findTask(
  name: string,
  { tasks }: SflowWorkflow,
  node?: Node,
): { task: SflowTask; replica?: PythonValue } {
  const named = tasks.get(name);
  if (named) return { task: named };
  for (const task of [...tasks.values()].sort((a, b) => b.name.length - a.name.length)) {
    if (!task.replicas || !name.startsWith(`${task.name}_`)) continue;
    const ending = name.slice(task.name.length + 1);
    const index = /^\d+$/.test(ending) ? literal(Number(ending)) : undefined;
    const found = method(task.replicas.names, 'indexOf', INT, name);
    if (task.replicas.domains.size > 0)
      return { task, replica: index ? choice(infix(found, '<', 0), index, found) : found };
    if (index) return { task, replica: index };
  }
  return unknownName('task', name, tasks.keys(), node);
}
