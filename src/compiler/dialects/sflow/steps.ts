import { mistake } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { placeholder } from '../kit/template.ts';
import { ShellCommand } from '../python/command.ts';
import { expression, printing } from '../python/render.ts';
import {
  call,
  code,
  field,
  infix,
  literal,
  method,
  overItems,
  type PythonValue,
  variable,
} from '../python/values/code.ts';
import { ANY, INT, STR } from '../python/values/kinds.ts';
import { scriptOf } from './script.ts';
import { type ReplicaShare, shareOf, taskContext } from './shares.ts';
import { findTask } from './tasks.ts';
import { dataIn, type Replicas, type SflowTask, type SflowWorkflow, scopeOf, valueIn } from './workflow.ts';

export function stepOf(task: SflowTask, workflow: SflowWorkflow): Draft {
  const { name, fields, replicas, backend, resources } = task;
  const swept = new Map(
    [...(replicas?.domains ?? [])].map(([key, { kind }]) => [
      key,
      Object.assign(variable(key, kind.of), { isSpelled: kind.of?.is !== 'bool' }),
    ]),
  );
  const script = fields.get('script') ?? mistake('a task needs `script`', 'list its commands under `script`', task.at);
  const shell = new ShellCommand(workflow.diagnostics);
  const scope = scopeOf(workflow, swept, taskContext(workflow));
  const command = scriptOf(script.kind === 'list' ? script.items : [script], script.span, scope, shell, workflow);
  const index = replicas && field(code(workflow.builtinValue('loop')), 'index', INT);
  const share = backend.isSlurm || resources.size > 0 ? shareOf(task, index ?? literal(0), workflow) : undefined;
  const timeout = fields.scalar('timeout');
  const running = {
    variables: unlessEmpty(shell.variables),
    env: {
      ...Object.fromEntries([...swept].map(([key, value]) => [key, printing(value)])),
      SFLOW_TASK_OUTPUT_DIR: template(
        placeholder('sflow_workflow_output_dir'),
        `/${name}`,
        ...(index ? ['_', index.expr] : []),
      ),
      SFLOW_REPLICA_INDEX: index && expression(index),
      ...(share && shareEnv(share, task, workflow)),
    },
    [backend.isSlurm ? 'remote' : 'local']: command,
    timeout: timeout && dataIn(timeout, scopeOf(workflow)),
    retry: retryOf(task, workflow),
  };
  const placed = share && backend.isSlurm ? { hosts: expression(each(share.nodes, 'name')), ...running } : running;
  return nativeTable(
    {
      name,
      description: fields.scalar('description'),
      needs: unlessEmpty(
        task.dependsOn.map((node) => ({ ...node, ...nameOf(findTask(node.text, workflow, node).task) })),
      ),
      ...(replicas && loopOf(replicas)),
      // On one step, hosts would be chosen before the replica is known.
      ...(replicas && backend.isSlurm ? { steps: [placed] } : placed),
    },
    task.at,
  );
}

const nameOf = ({ name }: SflowTask): { value: string; text: string } => ({ value: name, text: name });

const each = (nodes: PythonValue, key: string): PythonValue => overItems(nodes, 'map', (node) => field(node, key));

function shareEnv(
  { nodes, gpus }: ReplicaShare,
  { backend, resources }: SflowTask,
  { builtinValue }: SflowWorkflow,
): DraftTable {
  const listed = (items: PythonValue): Draft => expression(method(items, 'join', STR, ','));
  return {
    SFLOW_TASK_ASSIGNED_NODE_NAMES: listed(each(nodes, 'name')),
    SFLOW_TASK_ASSIGNED_NODE_IPS: listed(each(nodes, 'ip_address')),
    CUDA_VISIBLE_DEVICES: resources.has('gpus') ? listed(gpus) : undefined,
    // Each node has an srun of its own, in which it would count as the first and only one.
    SLURM_NODEID: backend.isSlurm
      ? expression(method(each(nodes, 'name'), 'indexOf', INT, field(code(builtinValue('host')), 'name')))
      : undefined,
    SLURM_NNODES: backend.isSlurm ? expression(field(nodes, 'length')) : undefined,
  };
}

function loopOf({ count, domains, total, isSequential }: Replicas): DraftTable {
  const copies = count && expression(call('range', ANY, count));
  const axes = new Map<string, Draft>([...domains].map(([name, domain]) => [name, expression(domain)]));
  const atOnce =
    typeof total.constant === 'number' ? Math.max(1, total.constant) : expression(call('Math.max', INT, 1, total));
  return {
    ...(axes.size > 0 ? { matrix: axes.set('replica', copies) } : { for_each: copies, as: 'replica' }),
    max_parallel: isSequential ? undefined : atOnce,
  };
}

function retryOf({ fields: task }: SflowTask, workflow: SflowWorkflow): Draft {
  const node = task.get('retries');
  if (!node) return undefined;
  const fields = new Fields(node, '`retries`', ['count', 'interval', 'backoff'], workflow.diagnostics);
  const scope = scopeOf(workflow);
  const [count, interval, backoff] = [fields.required('count'), fields.scalar('interval'), fields.scalar('backoff')];
  const more = count ? valueIn(count, scope) : literal(0);
  return {
    attempts: typeof more.constant === 'number' ? more.constant + 1 : expression(infix(more, '+', literal(1))),
    delay: interval && dataIn(interval, scope),
    backoff: backoff && dataIn(backoff, scope),
  };
}
