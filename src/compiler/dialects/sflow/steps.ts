import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, nativeTable, unlessEmpty } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import { code, field, infix, literal, type PythonValue, variable } from '../python/values/code.ts';
import { INT } from '../python/values/kinds.ts';
import { commandOf } from './command.ts';
import { folderOf, logOf } from './folders.ts';
import { outputsStep } from './outputs.ts';
import { probesOf } from './probes.ts';
import { loopOf, sweptValue } from './replicas.ts';
import { ofNodes, type Replica, replicaOf, withCommas } from './shares.ts';
import { findTask } from './tasks.ts';
import { countIn, dataIn, quantity } from './templates.ts';
import type { SflowTask, SflowWorkflow } from './workflow.ts';

export function stepOf(task: SflowTask, workflow: SflowWorkflow): Draft {
  const { name, fields, replicas } = task;
  const index = replicas ? field(code(workflow.builtinValue('loop')), 'index', INT) : literal(0);
  const replica = replicaOf(task, index, workflow);
  const env = envOf(replica, index);
  // sflow runs a script on a terminal, as `srun --unbuffered` does. On a pipe, Python would hold back what a probe waits for.
  const isWatched = [...workflow.tasks.values()].some(({ probes }) => probes.readiness ?? probes.failure);
  if (isWatched && task.operator.type !== 'srun') env.set('PYTHONUNBUFFERED', literal('1'));
  const running = {
    ...commandOf(replica, env, workflow),
    log: expression(logOf(replica.name)),
    retry: retryOf(task, workflow),
    ...probesOf(replica, workflow),
  };
  const outputs = outputsOf(replica, workflow);
  return nativeTable(
    {
      name,
      description: fields.scalar('description'),
      needs: unlessEmpty(
        task.dependsOn.map((node) => ({ ...node, ...nameOf(findTask(node.text, workflow, node).task) })),
      ),
      ...(replicas && loopOf(replicas)),
      ...(outputs ? { steps: [running, outputs] } : running),
    },
    task.at,
  );
}

const nameOf = ({ name }: SflowTask): { value: string; text: string } => ({ value: name, text: name });

function envOf(replica: Replica, index: PythonValue): Map<string, PythonValue> {
  const { backend, resources, replicas } = replica.task;
  const isHere = backend.isLocalhost && resources.size === 0;
  const env = new Map(
    Object.entries({
      SFLOW_TASK_OUTPUT_DIR: folderOf(replica.name),
      SFLOW_REPLICA_INDEX: index,
      SFLOW_TASK_ASSIGNED_NODE_NAMES: isHere ? literal('localhost') : withCommas(ofNodes(replica, 'name')),
      SFLOW_TASK_ASSIGNED_NODE_IPS: isHere ? literal('127.0.0.1') : withCommas(ofNodes(replica, 'ip_address')),
    }),
  );
  for (const [name, { kind }] of replicas?.domains ?? []) env.set(name, sweptValue(variable(name, kind.of), kind));
  if (resources.has('gpus')) env.set('CUDA_VISIBLE_DEVICES', withCommas(replica.gpus()));
  return env;
}

function outputsOf({ task, name }: Replica, workflow: SflowWorkflow): Draft {
  const outputs = task.fields.items('outputs');
  if (!outputs[0]) return undefined;
  if (!task.probes.readiness) return outputsStep(outputs, name, workflow);
  workflow.diagnostics.report(
    differs('`outputs` are not collected from a task that has a readiness probe', 'read its log in a later task'),
    outputs[0].span,
  );
  return undefined;
}

function retryOf({ fields: task, probes }: SflowTask, workflow: SflowWorkflow): Draft {
  const node = task.get('retries');
  if (!node) return undefined;
  const fields = new Fields(node, '`retries`', ['count', 'interval', 'backoff'], workflow.diagnostics);
  const [interval, backoff] = [fields.scalar('interval'), fields.scalar('backoff')];
  const more = countIn(fields.required('count'), workflow) ?? literal(0);
  const warn = (message: string, help: string): void => workflow.diagnostics.report(differs(message, help), node.span);
  if (probes.readiness)
    warn(
      'if this task fails after it was ready, the run fails, where sflow would start it again',
      'loop in its script',
    );
  if (probes.failure)
    warn(
      'this task is also retried after its failure probe, where sflow would end the run',
      'loop in its script instead',
    );
  return {
    attempts: quantity(typeof more.constant === 'number' ? literal(more.constant + 1) : infix(more, '+', 1, INT)),
    delay: interval && dataIn(interval, workflow),
    backoff: backoff && dataIn(backoff, workflow),
  };
}
