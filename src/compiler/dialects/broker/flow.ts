import { mistake, unsupported } from '../kit/faults.ts';
import { conditionFor } from '../kit/template.ts';
import { field, infix, list, literal, NONE, type PythonValue, python, table } from '../python/values/code.ts';
import { INT } from '../python/values/kinds.ts';
import { type ActionRequest, argumentsOf, type BrokerAction } from './action.ts';
import { conditionIn } from './conditions.ts';
import { mayBeUndefined, recordOf } from './names.ts';
import { dataIn, isTemplate, textIn, valueIn } from './templates.ts';

// The actions that steer the run.

export function assert(request: ActionRequest): BrokerAction {
  const { scope, scenario } = request;
  const fields = argumentsOf(request, ['that', 'fail_msg']);
  const [written, said] = [fields.scalars('that'), fields.scalar('fail_msg')];
  if (!fields.get('that')) mistake('`assert` needs `that`', 'add `that` to its `arguments`');
  const that = written.map((node) => {
    // Broker fills a template in, and then reads the text as a condition.
    if (isTemplate(node) && valueIn(node, scope).kind.is === 'str')
      unsupported('condition that a value spells', 'remove the {{ and }}, and any quotes around them', node.span);
    return conditionFor(node, conditionIn(node, scope, (name) => mayBeUndefined(name, scenario)).expr);
  });
  return {
    step: that.length > 0 ? { assert: { that, message: said && textIn(said, scope) } } : { steps: [] },
    output: () => literal(true),
  };
}

/** With a code other than 0 it is a failure like any other, which the step's `on_error` can handle. */
export function exit(request: ActionRequest): BrokerAction {
  const { scope, scenario, isInLoop, handlesFailure } = request;
  const fields = argumentsOf(request, ['return_code', 'message']);
  const [given, said] = [fields.scalar('return_code'), fields.scalar('message')];
  const message = said && textIn(said, scope);
  const status = given && dataIn(given, scope);
  if (!scenario.isNested && !handlesFailure)
    return { step: { exit: message ? { code: status ?? 0, message } : (status ?? 0) }, output: () => NONE };
  if (scenario.isNested && isInLoop)
    unsupported('`exit` in a loop of a scenario that another one runs', 'move it to a step after the loop');
  if (scenario.isNested) scenario.endings++;
  const succeeds = infix(given ? python('int', INT, valueIn(given, scope)) : literal(0), '===', literal(0));
  return {
    before: given && [
      {
        assert: { that: conditionFor(given, succeeds.expr), message: message ?? 'the scenario exits with a failure' },
      },
    ],
    step: scenario.isNested ? { set: { broker_ended: true } } : { exit: 0 },
    output: () => NONE,
  };
}

export function runScenarios(request: ActionRequest): BrokerAction {
  const paths = argumentsOf(request, ['paths']).scalars('paths');
  const steps = paths.map((path) => ({ name: path.text, sequence: request.scenario.translation.sequenceFor(path) }));
  const succeeded = (name: string): PythonValue =>
    infix(field(recordOf(name, request.scenario), 'status'), '===', literal('ok'));
  return {
    step: { steps },
    output: () =>
      list(steps.map(({ name }) => table(Object.entries({ path: literal(name), success: succeeded(name) })))),
    outlivesFailure: true,
  };
}
