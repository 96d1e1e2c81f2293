import type { ScalarNode } from '../../../read/node.ts';
import { condition } from '../../go-template/condition.ts';
import { bareExpression, textIn } from '../../go-template/document.ts';
import { js } from '../../go-template/values/code.ts';
import { namespaceOf } from '../../go-template/values/term.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { fieldsOf, type Place, scopeOf, withNames } from '../place.ts';
import { type Body, type Step, sourceOf } from './body.ts';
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

/** A count or a duration. */
export const quantity = (node: ScalarNode | undefined, place: Place): Draft => node && textIn(node, scopeOf(place));

export function attemptOptions(step: Step, body: Body): DraftTable {
  const { fields, place } = step;
  const timeout = quantity(fields.scalar('timeout'), place);
  const node = fields.get('retry');
  if (!node || node.kind === 'scalar') return { timeout, retry: node && { attempts: quantity(node, place), delay: 1 } };
  const retry = fieldsOf(node, '`retry`', RETRY_KEYS, place);
  const option = (...keys: (typeof RETRY_KEYS)[number][]): Draft =>
    quantity(keys.map((key) => retry.scalar(key)).find(Boolean), place);
  const { translation } = place;
  const names = {
    result: resultNamespace(body, sourceOf(translation.context.builtin('result')), step),
    retry: namespaceOf('retry', { attempt: () => js.number`${translation.context.builtin('attempt')}` }),
  };
  const when = retry.scalar('when');
  return {
    timeout,
    retry: {
      attempts: option('max_attempts', 'max', 'attempts'),
      delay: option('interval', 'delay') ?? 1,
      backoff: option('backoff_rate', 'backoff'),
      max_delay: option('max_delay'),
      jitter: option('jitter'),
      when: when && bareExpression(condition(when, scopeOf(withNames(place, names))), when.span),
    },
  };
}
