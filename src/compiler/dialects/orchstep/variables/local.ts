import type { TableNode } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import { draftOf, valueIn } from '../../go-template/document.ts';
import { orElse } from '../../go-template/values/combine.ts';
import { merged } from '../../go-template/values/merge.ts';
import { UNKNOWN } from '../../go-template/values/shape.ts';
import { type GoValue, variableOf } from '../../go-template/values/value.ts';
import type { Draft } from '../../kit/native.ts';
import { usableName } from '../../kit/reserved.ts';
import type { VariableLookup, WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { TranslatedTask } from '../context/task.ts';
import { nodeNamed } from '../workflow/contract.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { lazily } from './lazily.ts';
import { moduleValue, moduleVariables } from './modules.ts';

function declare(
  name: string,
  value: GoValue,
  at: Span,
  { translation, workflow }: WorkflowPlace,
  into: Map<string, Draft>,
): GoValue {
  const ours = translation.freeName(workflow.imported ? `${workflow.imported.alias}_${name}` : `${name}_value`);
  into.set(ours, draftOf(value, at));
  return variableOf(ours, value);
}

/** A step's `vars`. Without `into`, each value is written out where it is used. */
export function stepVariables(
  table: TableNode | undefined,
  place: WorkflowPlace,
  into?: Map<string, Draft>,
): VariableLookup {
  return lazily((name) => {
    const node = nodeNamed(table, name);
    if (!node) return undefined;
    const own = valueIn(node, scopeOf(place));
    const value = place.workflow.imported ? own : place.file.overridable(name, own);
    return into ? declare(name, value, node.span, place, into) : value;
  }, place.variable);
}

/** Strongest first: `with`, `--var`, the task's `vars`, the file's. */
export function taskVariables(
  table: TableNode | undefined,
  task: TranslatedTask,
  place: WorkflowPlace,
): VariableLookup {
  const { workflow, file, translation } = place;
  if (workflow.imported) return moduleTaskVariables(table, task, place);
  const calls = workflow.survey.calls.filter((call) => !call.module && call.task === task.name);
  return lazily((name, use) => {
    const node = nodeNamed(table, name);
    const own = node && file.overridable(name, valueIn(node, scopeOf(place)));
    const callsThatGive = calls.filter(({ names }) => names.includes(name));
    if (callsThatGive.length === 0) return own && declare(name, own, node.span, place, task.variables);
    const isOnlyParameter = !file.has(name) && !workflow.survey.local.has(name) && usableName(name) === name;
    if (callsThatGive.length === calls.length && !use.guarded && isOnlyParameter) {
      task.parameters.set(name, { name, isRequired: true });
      return variableOf(name, { kind: 'any' });
    }
    const fallback = own ?? file.lookUp(name, use) ?? file.undeclared(name, use, place);
    const argument = translation.freeName(`${name}_arg`);
    task.parameters.set(name, { name: argument });
    return declare(name, orElse(variableOf(argument, UNKNOWN), fallback), node?.span ?? use.at, place, task.variables);
  }, file.lookUp);
}

/** Strongest first: `with`, `config`, the task's `vars`, the module's defaults. Tables merge. */
function moduleTaskVariables(table: TableNode | undefined, task: TranslatedTask, place: WorkflowPlace): VariableLookup {
  const { workflow, translation } = place;
  return lazily((name, use) => {
    const base = moduleValue(name, place, task.name, nodeNamed(table, name));
    if (!mayBeGiven(name, workflow)) return base && declare(name, base, use.at, place, task.variables);
    const input = translation.freeName(`${name}_arg`);
    const argument = variableOf(input, UNKNOWN);
    task.parameters.set(name, { name: input });
    return base ? declare(name, merged(base, argument), use.at, place, task.variables) : argument;
  }, moduleVariables(place));
}

/** Whether any call passes this name to the module. It then also reaches the tasks that the called task calls. */
export const mayBeGiven = (name: string, { imported, survey }: OrchstepWorkflow): boolean =>
  [...survey.calls, ...(imported?.by.survey.calls.filter(({ module }) => module === imported.alias) ?? [])].some(
    ({ names }) => names.includes(name),
  );
