import type { Translate } from '../dialect.ts';
import { isIdentifier } from '../kit/names.ts';
import { type Draft, nativeTable, unlessEmpty } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import { list, literal, method, overItems } from '../python/values/code.ts';
import { listOf, STR } from '../python/values/kinds.ts';
import { printedEnv } from './command.ts';
import { compose } from './compose.ts';
import { folderOf, OUTPUT_FOLDER, OUTPUT_INPUT, RUN_FOLDER, runFolder, WORKSPACE } from './folders.ts';
import { readWorkflow } from './read.ts';
import { stepOf } from './steps.ts';
import { warnOfTimeout } from './tasks.ts';
import type { SflowWorkflow } from './workflow.ts';

const FOLDERS = {
  SFLOW_WORKSPACE_DIR: WORKSPACE,
  SFLOW_OUTPUT_DIR: OUTPUT_FOLDER,
  SFLOW_WORKFLOW_OUTPUT_DIR: RUN_FOLDER,
};

export const translate: Translate = async (first, context) => {
  const document = await compose(first, context);
  const read = document && readWorkflow(document, context);
  if (!read) return first;
  const { workflow, body, declarations } = read;
  const { inputs, lateEnv } = declarations;
  const attempt = (work: () => Draft): Draft => workflow.reporting(first.span, work);
  warnOfTimeout(body.get('timeout'), workflow);

  for (const [name, { input, path }] of workflow.artifacts)
    workflow.reporting(first.span, () => {
      if (!isIdentifier(name) || workflow.variables.has(name)) return;
      inputs.set(name, input());
      lateEnv.set(name, path());
    });
  const env = new Map([...Object.entries(FOLDERS), ...declarations.env]);
  workflow.env = new Map([...env, ...lateEnv]);
  const parallel = [...workflow.tasks.values()].map((task) =>
    workflow.reporting(task.at, () => stepOf(task, workflow)),
  );
  const artifacts = [...workflow.artifacts.values()].map(({ preparing }) => attempt(preparing));
  const allocated = [...workflow.backends.values()].filter(({ isSlurm, isUsed }) => isSlurm && isUsed);
  const providers = new Map(allocated.map((backend) => [backend.identifier, attempt(() => backend.provider())]));
  const late = new Map([...workflow.late].map(([name, value]) => [name, expression(value)]));
  return nativeTable(
    {
      name: body.scalar('name'),
      description: body.scalar('description'),
      variables: { required: inputs.set('sflow_output_dir', OUTPUT_INPUT), defined: runFolder(workflow) },
      env: printedEnv(env),
      providers: unlessEmpty(providers),
      steps: [
        ...allocated.map(({ identifier }) => ({ checkout: identifier })),
        unlessEmpty(late) && { set: late },
        foldersStep(workflow),
        ...artifacts,
        { env: unlessEmpty(printedEnv(lateEnv)), fail_fast: true, parallel },
      ],
    },
    first.span,
  );
};

/** A task may write into the folder of one that has not started. */
function foldersStep({ tasks }: SflowWorkflow): Draft {
  const names = list([...tasks.values()].map(({ name, replicas }) => replicas?.names ?? literal(name)));
  const folders = overItems(method(names, 'flat', listOf(STR)), 'map', folderOf);
  return {
    description: "Make the tasks' folders",
    local: ['mkdir', '-p', expression(RUN_FOLDER), expression(folders)],
  };
}
