import type { Translate } from '../dialect.ts';
import { call, method } from '../kit/expr.ts';
import { isIdentifier } from '../kit/names.ts';
import { type Draft, type DraftTable, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { placeholder } from '../kit/template.ts';
import { printing } from '../python/render.ts';
import { readWorkflow } from './read.ts';
import { stepOf } from './steps.ts';
import { dataIn, type SflowWorkflow, scopeOf } from './workflow.ts';

const OUTPUT_FOLDER = call('abspath', 'sflow_output');

const RESERVED_ENV = {
  SFLOW_WORKSPACE_DIR: template(call('abspath', '.')),
  SFLOW_OUTPUT_DIR: template(OUTPUT_FOLDER),
  SFLOW_WORKFLOW_OUTPUT_DIR: template(placeholder('sflow_workflow_output_dir')),
  SFLOW_TASK_ASSIGNED_NODE_NAMES: 'localhost',
  SFLOW_TASK_ASSIGNED_NODE_IPS: '127.0.0.1',
};

export const translate: Translate = (document, context) => {
  const read = readWorkflow(document, context);
  if (!read) return document;
  const { workflow, body } = read;
  const { inputs, env, lateEnv } = read.declarations;
  const parallel = [...workflow.tasks.values()].map((task) =>
    workflow.reporting(task.at, () => stepOf(task, workflow)),
  );
  const attempt = (work: () => Draft): Draft => workflow.reporting(document.span, work);
  const writes = [...workflow.artifacts.values()].map(({ writing }) => attempt(writing));
  for (const [key, { path }] of workflow.artifacts)
    if (isIdentifier(key))
      lateEnv.set(
        key,
        attempt(() => printing(path())),
      );
  const allocated = [...workflow.backends.values()].filter(({ isSlurm, isUsed }) => isSlurm && isUsed);
  const timeout = body.scalar('timeout');
  return nativeTable(
    {
      name: body.scalar('name'),
      description: body.scalar('description'),
      variables: { required: unlessEmpty(inputs), defined: outputFolder(workflow) },
      env: new Map([...env, ...Object.entries(RESERVED_ENV)]),
      providers: unlessEmpty(
        new Map(allocated.map((backend) => [backend.identifier, attempt(() => backend.provider())])),
      ),
      steps: [
        ...allocated.map(({ identifier }) => ({ checkout: identifier })),
        unlessEmpty(workflow.late) && { set: workflow.late },
        ...writes,
        { env: unlessEmpty(lateEnv), timeout: timeout && attempt(() => dataIn(timeout, scopeOf(workflow))), parallel },
      ],
    },
    document.span,
  );
};

function outputFolder({ name }: SflowWorkflow): DraftTable {
  const start = `/${`${name.constant}`.replace(/[^\w.-]/g, '_')}-`;
  const time = { ...placeholder('now'), argument: 'YYYYMMDD-HHmmss' };
  return { sflow_workflow_output_dir: template(OUTPUT_FOLDER, start, time, '-', method(call('uuid'), 'slice', 0, 6)) };
}
