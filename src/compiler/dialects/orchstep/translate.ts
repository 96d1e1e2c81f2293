import { tableAt } from '../../../files/documents/build.ts';
import { nameGlob } from '../../../program/glob.ts';
import type { Expr } from '../../../program/index.ts';
import { DEFAULT_SECRET_ENV } from '../../lower/context.ts';
import type { Translate } from '../dialect.ts';
import { textIn } from '../go-template/document.ts';
import { binary } from '../go-template/values/trees.ts';
import { call, variable } from '../kit/expr.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { templateAt } from '../kit/template.ts';
import { scopeOf } from './context/scope.ts';
import type { TranslatedTask } from './context/task.ts';
import { WorkflowTranslation } from './context/translation.ts';
import { envOf } from './context/values.ts';
import { sequencesOf } from './sequences.ts';
import { taskNamed } from './steps/task.ts';
import { LayeredVariables } from './variables/file.ts';
import { loadLayers, type VariableLayer } from './workflow/environments.ts';
import { loadWorkflow, type OrchstepWorkflow, settingsAt } from './workflow/load.ts';

export const translate: Translate = async (document, context) => {
  const translation = new WorkflowTranslation(context);
  const workflow = await loadWorkflow(document, context.path, translation);
  const [defaults, ...layers] = await loadLayers(workflow, translation);
  const file = new LayeredVariables([defaults, ...layers], workflow, translation);
  const { fields } = workflow;
  const env = envOf(tableAt(fields.get('env')), file.place);
  const envFiles = fields
    .scalars('dotenv')
    .map((path) => ({ path: textIn(path, scopeOf(file.place)), optional: true }));
  const layerEnv = layers.map((layer) => unlessEmpty(envOf(layer.env, file.place)));
  for (const [name, { span }] of workflow.tasks) taskNamed({ text: name, span }, workflow, file.place);
  const sequences = sequencesOf(translation);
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
    env_files: unlessEmpty(envFiles),
    secret_env: secretNames(workflow, translation),
    environments: unlessEmpty(new Map(environments)),
    steps,
    sequences,
  };
  return nativeTable(scenario, document.span);
};

/** With no task named, `main` runs. */
function defaultSteps(
  main: TranslatedTask | undefined,
  { refusals, inputs }: WorkflowTranslation,
): DraftTable[] | undefined {
  if (!main || main.isPrivate) return undefined;
  refusals.noteCall(undefined, 'main');
  const needs = refusals.stepsInsteadOf('main') ? [] : [...main.needs];
  for (const name of needs) if (!inputs.has(name)) inputs.set(name, { type: 'any', optional: true });
  const orFailure = (name: string): Expr =>
    binary(variable(name), '??', call('fail', `${name} has no value: give it with --var`));
  const given = new Map(needs.map((name) => [name, templateAt(main.at, orFailure(name))]));
  return [{ sequence: 'main', with: unlessEmpty(given) }];
}

/** The workflow's sensitive names, and those of scc's default patterns that mask no name that it calls safe. */
function secretNames(workflow: OrchstepWorkflow, translation: WorkflowTranslation): Draft {
  const node = workflow.fields.get('env_security') ?? settingsAt(workflow, 'env_security')[0];
  if (!node) return undefined;
  const policy = translation.fields(node, '`env_security`', [
    'safe_vars',
    'safe_patterns',
    'sensitive_vars',
    'sensitive_patterns',
  ]);
  const safe = [...policy.scalars('safe_vars'), ...policy.scalars('safe_patterns')];
  const sensitive = [...policy.scalars('sensitive_vars'), ...policy.scalars('sensitive_patterns')].map(
    ({ text }) => text,
  );
  for (const { text: name, span } of safe) {
    const pattern = sensitive.find((glob) => nameGlob(glob, 'i').test(name));
    if (pattern)
      translation.warn(`${name} stays masked, since it also matches ${pattern}`, 'narrow that pattern', span);
  }
  return [
    ...new Set([
      ...sensitive,
      ...DEFAULT_SECRET_ENV.filter((glob) => !safe.some(({ text }) => nameGlob(glob, 'i').test(text))),
    ]),
  ];
}
