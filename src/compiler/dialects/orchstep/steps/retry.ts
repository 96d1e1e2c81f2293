import type { ScalarNode } from '../../../../files/documents/node.ts';
import { condition } from '../../go-template/condition.ts';
import { conditionNode, valueIn } from '../../go-template/document.ts';
import { asNumber } from '../../go-template/values/convert.ts';
import { namespaceOf } from '../../go-template/values/term.ts';
import { constant, typed } from '../../go-template/values/value.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { fieldsOf, withNames } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import { runReader, type WorkflowStep, type WorkflowStepBody } from '../context/step.ts';
import { quantity } from '../context/values.ts';
import { resultNamespace } from './outputs.ts';

const RETRY_KEYS = [
  'max_attempts',
  'max',
  'attempts',
  'interval',
  'delay',
  'backoff_rate',
  'backoff',
  'max_delay',
  'jitter',
  'when',
] as const;

const DEFAULT_ATTEMPTS = 3;

/** Each wait is twice the last. Two attempts have only one wait. */
const defaultBackoff = (attempts: ScalarNode | undefined): Draft => (Number(attempts?.text) <= 2 ? undefined : 2);

export function attemptOptions(step: WorkflowStep, body: WorkflowStepBody): DraftTable {
  const { fields, place } = step;
  const timeout = quantity(fields.scalar('timeout'), place);
  const node = fields.get('retry');
  if (!node || node.kind === 'scalar')
    return { timeout, retry: node && { attempts: quantity(node, place), delay: 1, backoff: defaultBackoff(node) } };
  const retry = fieldsOf(node, '`retry`', RETRY_KEYS, place);
  const option = (...keys: (typeof RETRY_KEYS)[number][]): Draft =>
    quantity(keys.map((key) => retry.scalar(key)).find(Boolean), place);
  const attempts = retry.scalar('max_attempts') ?? retry.scalar('max') ?? retry.scalar('attempts');
  const { translation } = place;
  const names = {
    result: resultNamespace(body, runReader(translation.context.builtinValue('result')), step),
    retry: namespaceOf('retry', {
      attempt: () => typed.number(translation.context.builtinValue('attempt')),
      max_attempts: () => (attempts ? asNumber(valueIn(attempts, scopeOf(place))) : constant(DEFAULT_ATTEMPTS)),
    }),
  };
  const when = retry.scalar('when');
  return {
    timeout,
    retry: {
      attempts: quantity(attempts, place),
      delay: option('interval', 'delay') ?? 1,
      backoff: option('backoff_rate', 'backoff') ?? defaultBackoff(attempts),
      max_delay: option('max_delay'),
      jitter: option('jitter'),
      when: when && conditionNode(condition(when, scopeOf(withNames(place, names))), when.span),
    },
  };
}
