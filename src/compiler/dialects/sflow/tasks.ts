import type { Node, ScalarNode, TableEntry } from '../../../files/documents/node.ts';
import { mistake, unknownName, unsupported, within } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { infix, literal, field as member, type PythonValue, withKind } from '../python/values/code.ts';
import { INT } from '../python/values/kinds.ts';
import {
  type Backend,
  countIn,
  type Replicas,
  type SflowTask,
  type SflowWorkflow,
  scopeOf,
  TASK_KEYS,
  valueIn,
} from './workflow.ts';

const REFUSED = {
  probes: 'start the server in the background, and end the script with a loop that waits until it answers',
  outputs: `write the values to a file under \${SFLOW_WORKFLOW_OUTPUT_DIR}, and read it in the later task`,
};

export function readTask(
  { key, keySpan, node }: TableEntry<Node>,
  operators: Set<string>,
  workflow: SflowWorkflow,
): SflowTask {
  const fields = new Fields(node, 'a task', TASK_KEYS, workflow.diagnostics);
  for (const [feature, wayRound] of Object.entries(REFUSED))
    if (fields.table.keys.has(feature))
      workflow.reporting(keySpan, () => unsupported(`\`${feature}\``, wayRound, fields.table.keys.get(feature)));
  const all = [...workflow.backends.values()];
  const [wanted, operator] = (['backend', 'operator'] as const).map((each) => referenceIn(fields.get(each), each));
  const backend = wanted
    ? (workflow.backends.get(wanted.text) ?? unknownName('backend', wanted.text, workflow.backends.keys(), wanted))
    : ((all.find(({ isDefault }) => isDefault) ?? all[0]) as Backend);
  if (operator && !operators.has(operator.text)) unknownName('operator', operator.text, operators, operator);
  const [replicas, resources] = [fields.get('replicas'), fields.get('resources')];
  return {
    name: key,
    at: keySpan,
    fields,
    backend,
    operator: operator?.text ?? (backend.isSlurm ? 'srun' : 'bash'),
    dependsOn: fields.scalars('depends_on'),
    replicas: replicas && readReplicas(replicas, workflow),
    resources: resources ? readResources(resources, workflow) : new Map(),
  };
}

/** A name, or a table that holds only one. */
function referenceIn(node: Node | undefined, what: string): ScalarNode | undefined {
  const name = node?.kind === 'table' && node.keys.size === 1 ? node.fields.name : node;
  if (!name || name.kind === 'scalar') return name;
  return unsupported(
    `\`${what}\` with settings of its own`,
    'give only its name, and put the rest in the script',
    name.span,
  );
}

function readReplicas(node: Node, workflow: SflowWorkflow): Replicas {
  const fields = new Fields(node, '`replicas`', ['count', 'variables', 'policy'], workflow.diagnostics);
  const policy = fields.scalar('policy');
  if (policy?.text.includes('${{')) unsupported('computed `policy`', 'write parallel or sequential', policy.span);
  if (policy && !['parallel', 'sequential'].includes(policy.text))
    mistake(`\`policy\` cannot be \`${policy.text}\``, 'write parallel or sequential', policy.span);
  const domains = new Map(
    fields.scalars('variables').map((name) => [name.text, within(name, () => workflow.variables.domainOf(name.text))]),
  );
  const count = countIn(fields.get('count'), workflow) ?? (domains.size > 0 ? undefined : withKind(literal(1), INT));
  const sizes = [...[...domains.values()].map((domain) => member(domain, 'length', INT)), ...(count ? [count] : [])];
  return {
    count,
    domains,
    total: sizes.reduce((all, size) => infix(all, '*', size, INT)),
    isSequential: policy?.text === 'sequential',
  };
}

function readResources(node: Node, workflow: SflowWorkflow): Map<string, PythonValue> {
  const { diagnostics } = workflow;
  const fields = new Fields(node, '`resources`', ['nodes', 'gpus'], diagnostics);
  const [nodesNode, gpusNode] = [fields.get('nodes'), fields.get('gpus')];
  const nodes = nodesNode && new Fields(nodesNode, '`nodes`', ['count', 'indices'], diagnostics);
  const gpus = gpusNode && new Fields(gpusNode, '`gpus`', ['count'], diagnostics);
  const indices = nodes?.get('indices');
  const asked = {
    nodes: countIn(nodes?.get('count'), workflow),
    indices: indices && valueIn(indices, scopeOf(workflow)),
    gpus: countIn(gpus?.get('count'), workflow),
  };
  return new Map(Object.entries(asked).flatMap(([key, value]) => (value ? [[key, value] as const] : [])));
}

/** The task that a name means: its own, or that of one of its replicas. */
export function findTask(name: string, { tasks }: SflowWorkflow, node?: Node): { task: SflowTask; replica?: number } {
  const task = tasks.get(name);
  if (task) return { task };
  const [, base = '', index] = /^(.+)_(\d+)$/.exec(name) ?? [];
  const replicated = tasks.get(base);
  return replicated?.replicas
    ? { task: replicated, replica: Number(index) }
    : unknownName('task', name, tasks.keys(), node);
}
