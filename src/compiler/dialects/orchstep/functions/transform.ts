import { draftOf } from '../../go-template/document.ts';
import { translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { field } from '../../go-template/values/term.ts';
import { type GoValue, MISSING } from '../../go-template/values/value.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { argumentsOf } from './arguments.ts';

export function transform(step: WorkflowStep): WorkflowStepBody {
  const { fields, place, at } = step;
  const scope = scopeOf(place);
  const args = argumentsOf(step, 'transform', ['script', 'code']);
  const code = args.scalar('script') ?? args.scalar('code') ?? fields.required('do');
  const value =
    (code && orRefuse(scope, code.span, () => translateScript(code, render(code, scope), scope))) ?? MISSING;
  const name = place.translation.freeName(`${step.name}_result`);
  const whole = (run: StepRunReader): GoValue => run.variable(name, value);
  return {
    draft: { set: new Map([[name, draftOf(value, code?.span ?? at)]]) },
    value: whole,
    result(key, run) {
      if (value.fields?.has(key)) return field(whole(run), key);
      if (['output', 'data_object', 'value', 'result'].includes(key)) return whole(run);
      return value.fields || key === 'status' ? undefined : field(whole(run), key);
    },
  };
}
