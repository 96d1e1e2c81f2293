import { itemsOf, type ScalarNode } from '../../../files/documents/node.ts';
import type { Binding, Expr, HostFanOut, Loop, LoopSource, Retry } from '../../../program/index.ts';
import { MAX_MATRIX_SIZE } from '../../../program/limits.ts';
import { toDuration } from '../../../values/convert.ts';
import { toCount, toFactor, toFraction, toShare } from '../../../values/settings.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { variablesRead } from '../../program-queries.ts';
import type { StepFields } from '../../schema/nodes.ts';
import { declaredNames, flagOf, namedEntries, variableName } from '../bindings.ts';
import type { Place } from '../context.ts';
import { nameAt } from '../imported-names.ts';
import { lowerSelector } from '../selectors.ts';
import { literal } from '../templates/holes.ts';
import { lowerExpression, lowerOption } from '../values.ts';
import { lowerHandler } from './lists.ts';

const DEFAULT_ATTEMPTS = 3;
const DEFAULT_JITTER = 0.5;

export const lowerMaxParallel = (fields: StepFields, place: Place): Expr | undefined =>
  lowerOption(fields.max_parallel, place, 'max_parallel', toCount);

export const lowerFanOut = (fields: StepFields, place: Place): HostFanOut | undefined =>
  fields.hosts && {
    selector: lowerSelector(fields.hosts, place),
    batch: lowerBatch(fields.batch, place),
    maxFailures: lowerOption(fields.max_failures, place, 'max_failures', (value, what) => toShare(value, what, 1, 0)),
    maxParallel: lowerMaxParallel(fields, place),
    lockstep: flagOf(fields.lockstep) || undefined,
  };

function lowerBatch(node: StepFields['batch'], place: Place): Expr | undefined {
  const lowerSize = (size: ScalarNode | undefined): Expr | undefined =>
    lowerOption(size, place, 'batch', (value, what) => toShare(value, what, 1, 1));
  if (node?.kind !== 'list') return lowerSize(node);
  if (node.items.length > 0)
    return { kind: 'list', items: node.items.flatMap((size) => lowerSize(size) ?? []), at: node.span };
  return place.lowering.report(messages.badValue('`batch` is an empty list', 'write one such as [1, 25%]'), node.span);
}

/** The names that each iteration binds. */
export function loopNames({ for_each, matrix, as }: StepFields, place: Place): string[] {
  if (!for_each) return declaredNames(matrix, place);
  return as ? itemsOf(as).map(({ text, span }) => nameAt(text, span, place)) : [nameAt('item', for_each.span, place)];
}

export function lowerLoopSource({ for_each, matrix, as }: StepFields, place: Place): LoopSource | undefined {
  const { lowering } = place;
  if (for_each) {
    const [first = nameAt('item', for_each.span, place), second, ...more] = itemsOf(as).map(({ text, span }) =>
      variableName(text, span, place),
    );
    if (as && more.length > 0)
      lowering.report(messages.badValue('`as` takes one name, or two', 'two names take a key and its value'), as.span);
    return {
      over: 'items',
      items: lowerExpression(for_each, place, 'for_each', 'iterable'),
      as: second ? [first, second] : [first],
    };
  }
  if (!matrix) return undefined;
  const axes = namedEntries(matrix, place).map(({ name, keySpan, node }) => ({
    name,
    value: lowerExpression(node, place, 'matrix', 'list'),
    at: keySpan,
  }));
  const size = axes.reduce((product, { value }) => product * (value.kind === 'list' ? value.items.length : 1), 1);
  if (size > MAX_MATRIX_SIZE) lowering.report(messages.matrixTooLarge(size, MAX_MATRIX_SIZE), matrix.span);
  return { over: 'matrix', axes };
}

/** Parts a step's variables, which are in dependency order, into those that its loop's source needs and the rest. */
export function splitVariables(
  source: LoopSource,
  variables: Binding[],
): Pick<Loop, 'variables'> & { rest: Binding[] } {
  const needed = new Set(variablesRead(source));
  const before = new Set<Binding>();
  for (const binding of variables.toReversed()) {
    if (!needed.has(binding.name)) continue;
    before.add(binding);
    for (const name of variablesRead(binding.value)) needed.add(name);
  }
  return {
    variables: before.size > 0 ? variables.filter((binding) => before.has(binding)) : undefined,
    rest: variables.filter((binding) => !before.has(binding)),
  };
}

export function lowerRetry(node: StepFields['retry'], id: string, place: Place): Retry | undefined {
  if (!node) return undefined;
  const { attempts, delay, backoff, max_delay, jitter, when, until, on_retry } =
    node.kind === 'table' ? node.fields : { attempts: node };
  const isSwitch = typeof jitter?.value === 'boolean';
  return {
    attempts: lowerOption(attempts, place, 'attempts', toCount) ?? literal(DEFAULT_ATTEMPTS, node.span),
    delay: lowerOption(delay, place, 'delay', toDuration),
    backoff: lowerOption(backoff, place, 'backoff', toFactor),
    maxDelay: lowerOption(max_delay, place, 'max_delay', toDuration),
    jitter: isSwitch
      ? literal(jitter.value ? DEFAULT_JITTER : 0, jitter.span)
      : lowerOption(jitter, place, 'jitter', toFraction),
    when: when && lowerExpression(when, place, 'when', 'condition'),
    until: until && lowerExpression(until, place, 'until', 'condition'),
    onRetry: lowerHandler(on_retry, `${id}.on-retry.`, place),
  };
}
