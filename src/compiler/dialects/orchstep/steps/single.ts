import { tableAt } from '../../../../files/documents/build.ts';
import { condition } from '../../go-template/condition.ts';
import { conditionNode, valueNode } from '../../go-template/document.ts';
import { type GoValue, variableOf } from '../../go-template/values/value.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { asUncertain } from '../context/records.ts';
import { scopeOf } from '../context/scope.ts';
import {
  hasAlternatives,
  heading,
  recordOf,
  runReader,
  type StepRunReader,
  type WorkflowStep,
  type WorkflowStepBody,
  withoutUndefined,
} from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';
import { envOf, quantity } from '../context/values.ts';
import { alternatives } from './branches.ts';
import { handlers } from './failure.ts';
import { assignments, otherField, outputName, outputValues, resultNamespace } from './outputs.ts';
import { attemptOptions } from './retry.ts';
import { recordedBody } from './step.ts';

/** A step that is no loop, and the `set` of its outputs. */
export function singleStep(step: WorkflowStep): DraftTable[] {
  const { fields, place } = step;
  const test = fields.scalar('if');
  const when = test && conditionNode(condition(test, scopeOf(place)), test.span);
  const start = place.records.length;
  const isChoice = hasAlternatives(step);
  const mayFail = !!fields.get('catch') || (fields.scalar('on_error')?.text ?? 'fail') !== 'fail';
  const isHandled = !!(fields.get('catch') ?? fields.get('finally'));
  const body = isChoice ? asUncertain(place, () => recordedBody(step)) : recordedBody(step);
  const otherwise = alternatives(step);
  const inside = place.records.slice(start);
  for (const record of inside) record.isInCalledTask &&= false;
  if (mayFail || isHandled) for (const record of inside) record.isUncertain = true;

  const { values, set } = outputsOf(step, body, inside, isChoice || (mayFail && !('local' in body.draft)));
  const record: EarlierStep = {
    name: step.name,
    outputs: values.size > 0 ? [...values.keys()] : inside.flatMap(({ outputs }) => outputs),
    isUncertain: isHandled,
    get(key, use) {
      const value = values.get(key);
      const run = runReader(recordOf(step), () => record.isUncertain || (!value && (isChoice || mayFail)));
      return value ? run.variable(outputName(step, key), value) : otherField(key, use, step, body, run, inside);
    },
  };
  place.records.push(record);

  const attempts = attemptOptions(step, body);
  const { allow_failure, ...cleanup } = handlers(step, attempts, body);
  record.isUncertain = !!fields.get('catch') || (isHandled && mayFail);
  const env = envOf(tableAt(fields.get('env')), place);
  const total = quantity(fields.scalar('total_timeout'), place);
  const shared = { when: isChoice ? undefined : when, variables: step.variables, env };
  // A native step's timeout, retry and handlers do not cover its `else`, so they go on a block around both branches.
  const hasOptions = mayFail || isHandled || Object.values(attempts).some(Boolean);
  const chosen = isChoice ? { when, ...body.draft, else: otherwise } : body.draft;
  const core =
    isChoice && hasOptions
      ? { steps: [{ ...heading(step), ...chosen }], ...attempts }
      : { ...heading(step), ...chosen, ...withoutUndefined(attempts) };
  const isShared = shared.when || step.variables.size > 0 || env.size > 0;
  if (!total && set.length === 0)
    return [{ ...('name' in core && heading(step)), ...shared, ...core, ...cleanup, allow_failure }];
  if (!total && !isHandled)
    return isShared
      ? [{ description: step.name, ...shared, steps: [{ ...core, allow_failure }, ...set] }]
      : [{ ...core, allow_failure }, ...set];
  if (total && mayFail) record.isUncertain = true;
  return [{ description: step.name, ...shared, steps: [core, ...set], timeout: total, ...cleanup, allow_failure }];
}

/** The values of the step's `outputs`, and the step that sets them, if there are any. */
function outputsOf(
  step: WorkflowStep,
  body: WorkflowStepBody,
  inside: EarlierStep[],
  mayLackResult: boolean,
): { values: Map<string, GoValue>; set: DraftTable[] } {
  const variables = new Map<string, Draft>();
  const keep: StepRunReader['keep'] = (name, value) => {
    variables.set(name, valueNode(value, step.at));
    return variableOf(name, value);
  };
  const run = {
    ...runReader(recordOf(step), () => mayLackResult),
    keep: step.fields.entries('outputs').length > 1 ? keep : undefined,
  };
  const values = outputValues(step, resultNamespace(body, run, step, inside), step.place);
  return { values, set: values.size > 0 ? [{ variables, set: assignments(step, values) }] : [] };
}
