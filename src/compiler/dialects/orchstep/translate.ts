import type { TableNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import type { DialectContext, Translate } from '../dialect.ts';
import { binary } from '../go-template/values/trees.ts';
import { call, variable } from '../kit/expr.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { usableName } from '../kit/reserved.ts';
import { templateAt } from '../kit/template.ts';
import { EngineMeaning } from './context/engine.ts';
import type { TranslatedTask } from './context/task.ts';
import { WorkflowTranslation } from './context/translation.ts';
import { envOf, workflowEnv } from './context/values.ts';
import { envFiles, secretNames } from './process-env.ts';
import { sequencesOf } from './sequences.ts';
import { taskNamed } from './steps/task.ts';
import { LayeredVariables } from './variables/file.ts';
import { loadLayers, type VariableLayer } from './workflow/environments.ts';
import { loadWorkflow } from './workflow/load.ts';

export const translate: Translate = (document, context) => translateWorkflow(document, context, false);

export const translateAsEngine: Translate = (document, context) => translateWorkflow(document, context, true);

async function translateWorkflow(document: TableNode, context: DialectContext, asEngine: boolean): Promise<TableNode> {
  const translation = new WorkflowTranslation(context, new EngineMeaning(asEngine, context.diagnostics));
  const workflow = await loadWorkflow(document, context.path, translation);
  const [defaults, ...layers] = await loadLayers(workflow, translation);
  const file = new LayeredVariables([defaults, ...layers], workflow, translation);
  const { fields } = workflow;
  const env = envOf(workflowEnv(workflow).ofFile, file.place);
  const dotenv = envFiles(file.place);
  const layerEnv = layers.map((layer) => unlessEmpty(envOf(layer.env, file.place)));
  for (const [name, { span }] of workflow.tasks) taskNamed({ text: name, span }, workflow, file.place);
  const sequences = sequencesOf(file.place);
  const steps = defaultSteps(translation.taskIn(workflow, 'main'), translation);
  translation.refusals.report();

  const variablesOf = (layer: VariableLayer): Draft => {
    const declared = file.declarations.get(layer);
    return (
      declared && unlessEmpty({ required: unlessEmpty(declared.required), defined: unlessEmpty(declared.defined) })
    );
  };
  const environments = layers.map((layer, at): [string, Draft] => [
    layer.name ?? '',
    { extends: layer.beneath?.name, variables: variablesOf(layer), env: layerEnv[at] },
  ]);
  const scenario = {
    name: fields.scalar('name'),
    description: fields.scalar('desc') ?? fields.scalar('description'),
    variables: variablesOf(defaults),
    env: unlessEmpty(env),
    env_files: unlessEmpty(dotenv),
    secret_env: secretNames(file.place),
    environments: unlessEmpty(new Map(environments)),
    steps,
    sequences,
  };
  return nativeTable(scenario, document.span);
}

/** With no task named, `main` runs. */
function defaultSteps(main: TranslatedTask | undefined, translation: WorkflowTranslation): DraftTable[] | undefined {
  const { refusals } = translation;
  if (!main || main.isPrivate) return undefined;
  refusals.noteCall(undefined, 'main');
  const needs = refusals.stepsInsteadOf('main') ? [] : [...main.needs];
  for (const name of needs) if (!translation.inputs.has(name)) translation.addOptionalInput(name, { type: 'any' });
  const orFailure = (name: string): Expr =>
    binary(variable(usableName(name)), '??', call('fail', `${name} has no value: give it with --var`));
  const given = new Map(needs.map((name) => [name, templateAt(main.at, orFailure(name))]));
  return [{ sequence: 'main', with: unlessEmpty(given) }];
}
