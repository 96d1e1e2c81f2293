import type { ScalarNode } from '../../../../files/documents/node.ts';
import { draftOf, valueNode } from '../../go-template/document.ts';
import { fieldAfterScript, translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { tableOf } from '../../go-template/values/combine.ts';
import { field } from '../../go-template/values/term.ts';
import { type GoValue, MISSING, variableOf } from '../../go-template/values/value.ts';
import { refuseAt } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { changingName } from '../variables/scripted.ts';
import { assignedFields } from '../workflow/survey.ts';
import { argumentsOf } from './arguments.ts';

export function transform(step: WorkflowStep): WorkflowStepBody {
  const { fields, place, at } = step;
  const scope = scopeOf(place);
  const args = argumentsOf(step, 'transform', ['script', 'code', 'timeout']);
  const code = args.scalar('script') ?? args.scalar('code') ?? fields.required('do');
  const changed = code ? assignedFields('vars', code.text) : [];
  if (code && changed.length > 0 && place.names?.loop)
    refuseAt(
      place,
      'assignment to `vars` inside a loop',
      "return the value, and add up the loop's `outputs` afterwards",
      code.span,
    );
  const use = { at, guarded: true };
  const assignable = new Map(changed.map((each) => [`vars.${each}`, place.variable(each, use) ?? MISSING]));
  const translated = (translate: (node: ScalarNode) => GoValue): GoValue =>
    (code && orRefuse(scope, code.span, () => translate(code))) ?? MISSING;
  const value = translated((node) => translateScript(node, render(node, scope), scope, { assignable }));
  const name = place.translation.freeName(`${step.name}_result`);
  const whole = (run: StepRunReader): GoValue => run.variable(name, value);
  const set = new Map([[name, draftOf(value, code?.span ?? at)]]);
  if (changed.length > 0) {
    // All the new values are worked out before any is set, since each reads the old ones.
    const after = (each: string): GoValue =>
      translated((node) => fieldAfterScript(`vars.${each}`, node, scope, assignable));
    const changes = tableOf(new Map(changed.map((each) => [each, after(each)])));
    const kept = place.translation.freeName(`${step.name}_changes`);
    set.set(kept, draftOf(changes, at));
    for (const each of changed)
      set.set(changingName(each, place), valueNode(field(variableOf(kept, changes), each), at));
  }
  return {
    draft: { set },
    value: whole,
    result(key, run) {
      if (value.fields?.has(key)) return field(whole(run), key);
      if (['output', 'data_object', 'value', 'result'].includes(key)) return whole(run);
      return value.fields || key === 'status' ? undefined : field(whole(run), key);
    },
  };
}
