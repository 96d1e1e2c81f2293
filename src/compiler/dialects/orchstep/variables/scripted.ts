import type { ScalarNode } from '../../../../files/documents/node.ts';
import { draftOf } from '../../go-template/document.ts';
import { fieldAfterScript } from '../../go-template/javascript/index.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { orElse } from '../../go-template/values/combine.ts';
import { MISSING, variableOf } from '../../go-template/values/value.ts';
import { refuseAt, type VariableLookup, type WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { TranslatedTask } from '../context/task.ts';
import { assignedFields } from '../workflow/survey.ts';
import { lazily } from './lazily.ts';

/** The variables after a `map_in` or `map_out`, each of whose `spec.NAME` becomes `vars.NAME`. */
export function mappedVariables(code: ScalarNode | undefined, place: WorkflowPlace): VariableLookup {
  const { variable } = place;
  if (!code) return variable;
  const names = assignedFields('spec', code.text);
  const assignable = new Map(names.map((name) => [`spec.${name}`, MISSING]));
  // Each field is worked out only when it is read, so code that sets them in another way would go unnoticed.
  const isUnderstood = !/(?<![\w$.])spec\s*[[,)=]/.test(code.text) && assignedFields('vars', code.text).length === 0;
  if (!isUnderstood)
    refuseAt(place, '`map_in` or `map_out` that sets values in this way', 'write `spec.NAME = …`', code.span);
  return lazily((name, use) => {
    if (!names.includes(name)) return undefined;
    const scope = scopeOf({ ...place, variable });
    const value =
      orRefuse(scope, code.span, () => fieldAfterScript(`spec.${name}`, code, scope, assignable)) ?? MISSING;
    return value.maybe ? orElse(value, variable(name, use) ?? MISSING) : value;
  }, variable);
}

/** The variable of a task that holds `vars.NAME`, if a transform assigns to that. */
export const changingName = (name: string, { translation }: WorkflowPlace): string =>
  translation.freeName(`${name}_changing`);

/** A task's variables, of which its transforms may change some for the steps that follow. */
export function changingVariables(task: TranslatedTask, place: WorkflowPlace): VariableLookup {
  const { variable, workflow, file } = place;
  return lazily((name, { at }) => {
    if (!workflow.survey.assigned.get(task.name)?.has(name)) return undefined;
    const use = { at, guarded: true };
    const first = variable(name, use) ?? (workflow.imported ? MISSING : file.undeclared(name, use, place));
    task.variables.set(changingName(name, place), draftOf(first, at));
    return variableOf(changingName(name, place), { kind: first.kind, maybe: true });
  }, variable);
}
