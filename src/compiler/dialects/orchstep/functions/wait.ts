import type { ScalarNode } from '../../../../files/documents/node.ts';
import { condition } from '../../go-template/condition.ts';
import { conditionNode, holeFor, textIn, valueIn } from '../../go-template/document.ts';
import { secondsIn } from '../../go-template/duration.ts';
import { binary } from '../../go-template/values/trees.ts';
import { constant, type GoValue } from '../../go-template/values/value.ts';
import { call } from '../../kit/expr.ts';
import type { DraftTable } from '../../kit/native.ts';
import { templateAt } from '../../kit/template.ts';
import type { WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { quantity } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';

export function sleep(duration: ScalarNode, place: WorkflowPlace): DraftTable {
  const seconds = secondsIn(valueIn(duration, scopeOf(place)));
  return {
    local: templateAt(
      duration.span,
      'sleep ',
      seconds.constant === undefined ? holeFor(seconds) : `${seconds.constant}`,
    ),
  };
}

export function wait(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const args = argumentsOf(step, 'wait', ['duration', 'message', 'condition', 'timeout', 'interval']);
  const [test, message] = [args.scalar('condition'), args.scalar('message')];
  const duration = args.scalar('duration') ?? (test ? undefined : fields.required('do'));
  const steps: DraftTable[] = [
    ...(message ? [{ print: { text: textIn(message, scopeOf(place)), stderr: true } }] : []),
    ...(duration ? [sleep(duration, place)] : []),
    ...(test ? [poll(test, args.scalar('timeout'), args.scalar('interval'), place)] : []),
  ];
  const [only, other] = steps;
  return { draft: only && !other ? only : { steps } };
}

function poll(
  test: ScalarNode,
  timeout: ScalarNode | undefined,
  interval: ScalarNode | undefined,
  place: WorkflowPlace,
): DraftTable {
  const scope = scopeOf(place);
  const seconds = (node: ScalarNode | undefined, otherwise: number): GoValue =>
    node ? secondsIn(valueIn(node, scope)) : constant(otherwise);
  const waits = call('Math.floor', binary(seconds(timeout, 60), '/', seconds(interval, 1)));
  return {
    assert: {
      that: conditionNode(condition(test, scope), test.span),
      message: 'the condition did not come true in time',
    },
    retry: { attempts: templateAt(test.span, binary(waits, '+', 1)), delay: quantity(interval, place) ?? 1 },
  };
}
