import type { Node } from '../../../files/documents/node.ts';
import { textIn, valueIn, valueNode } from '../go-template/document.ts';
import { secondsIn } from '../go-template/duration.ts';
import { tidySteps } from '../go-template/tidy.ts';
import { asNumber } from '../go-template/values/convert.ts';
import { binary } from '../go-template/values/trees.ts';
import { constant, typed } from '../go-template/values/value.ts';
import { call } from '../kit/expr.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import type { PlanLocals, PlexrPlan } from './plan.ts';

const RETRY_KEYS = ['attempts', 'delay', 'backoff', 'max_delay', 'on_retry'] as const;

/** `handler` translates `on_retry`, given the names that it sees. */
export async function retry(
  node: Node | undefined,
  plan: PlexrPlan,
  locals: PlanLocals,
  handler: (node: Node, locals: PlanLocals) => Promise<DraftTable[] | undefined>,
): Promise<Draft> {
  const scope = plan.scope(locals);
  if (!node || node.kind === 'scalar') return node && textIn(node, scope);
  const fields = new Fields(node, '`retry`', RETRY_KEYS, plan.context.diagnostics);
  const [delay, longest] = [fields.scalar('delay'), fields.scalar('max_delay')];
  const first = delay ? secondsIn(valueIn(delay, scope)) : constant(0);
  const attempt = typed.number(plan.context.builtinValue('attempt'));
  const [attempts, backoff, onRetry] = [fields.scalar('attempts'), fields.scalar('backoff'), fields.get('on_retry')];
  const factor =
    { exponential: 2, linear: 1, constant: 1, fixed: 1, none: 1 }[backoff?.text ?? 'none'] ?? Number(backoff?.text);
  if (backoff && !(factor >= 1))
    plan.error(
      `\`backoff\` cannot be \`${backoff.text}\``,
      'write exponential, linear, fixed or a factor',
      backoff.span,
    );
  const isLinear = backoff?.text === 'linear';
  const grown = isLinear
    ? typed.number(binary(first, '*', attempt))
    : factor > 1
      ? typed.number(binary(first, '*', binary(factor, '**', binary(attempt, '-', 1))))
      : first;
  const names = {
    retry_count: attempt,
    retry_max: attempts ? asNumber(valueIn(attempts, scope)) : constant(3),
    retry_delay: longest ? typed.number(call('Math.min', grown, secondsIn(valueIn(longest, scope)))) : grown,
    error_message: plan.errorMessage,
  };
  return {
    attempts: attempts && textIn(attempts, scope),
    delay: isLinear ? valueNode(grown, node.span) : delay && textIn(delay, scope),
    backoff: factor > 1 ? factor : undefined,
    max_delay: longest && textIn(longest, scope),
    on_retry: onRetry && tidySteps((await handler(onRetry, { ...locals, ...names })) ?? []),
  };
}
