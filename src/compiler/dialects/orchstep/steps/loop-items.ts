import type { Node } from '../../../../files/documents/node.ts';
import { choice } from '../../go-template/values/combine.ts';
import { isNegative } from '../../go-template/values/compare.ts';
import { asList, asNumber, asText } from '../../go-template/values/convert.ts';
import { type GoNamespace, type GoTerm, namespaceOf } from '../../go-template/values/term.ts';
import { binary, chain, grouped } from '../../go-template/values/trees.ts';
import { constant, type GoValue, MISSING, typed, withShape } from '../../go-template/values/value.ts';
import { call, method, regex, type TreeOperand } from '../../kit/expr.ts';
import type { Fields } from '../../kit/fields.ts';
import type { WorkflowPlace } from '../context/place.ts';
import { valueOrExpression } from '../context/values.ts';

export const LOOP_KEYS = [
  'items',
  'count',
  'range',
  'as',
  'var',
  'timeout',
  'until',
  'on_error',
  'collect_errors',
  'delay',
  'max_iterations',
  'parallel',
  'max_parallel',
] as const;
export type LoopFields = Fields<(typeof LOOP_KEYS)[number]>;

const range = (...bounds: TreeOperand[]): GoValue => typed.numbers(call('range', ...bounds));
const plus = (value: GoValue, more: number): GoValue =>
  typeof value.constant === 'number' ? constant(value.constant + more) : typed.number(binary(value, '+', more));
const counting = (count: GoValue): GoValue => range(1, plus(asNumber(count), 1));

/** What `loop` goes through. `loop` has its fields, unless it is the short form. */
export function loopItems(node: Node, loop: LoopFields | undefined, place: WorkflowPlace): GoValue {
  if (!loop) return listOrCount(valueOrExpression(node, place));
  const [items, count, bounds, most] = (['items', 'count', 'range', 'max_iterations'] as const).map((key) => {
    const part = loop.get(key);
    return part && valueOrExpression(part, place);
  });
  const all = count
    ? counting(count)
    : items
      ? listIn(items)
      : bounds && rangeIn(bounds, loop.get('range') ?? node, place);
  if (all && most) return withShape(all, method(all, 'slice', 0, asNumber(most)));
  const help = 'a range is [first, last] or [first, last, step]';
  return (
    all ??
    (most && counting(most)) ??
    place.translation.error('a loop needs `items`, `count` or `range`', help, node.span) ??
    MISSING
  );
}

function listIn(value: GoValue): GoValue {
  if (value.kind === 'number' || /^\d+$/.test(String(value.constant))) return counting(value);
  return value.kind === 'table' ? value : asList(value);
}

/** Only the run knows whether a text, such as a command's output, is a count. */
function listOrCount(value: GoValue): GoValue {
  if (value.kind !== 'text' || value.constant !== undefined) return listIn(value);
  return choice(typed.boolean(method(regex('^\\d+$', ''), 'test', asText(value))), counting(value), asList(value));
}

/** Both ends are included. */
function rangeIn({ items, entries }: GoValue, { span }: Node, place: WorkflowPlace): GoValue | undefined {
  const bounds = items ?? ['start', 'end', 'step'].map((key) => entries?.get(key));
  const [start, end, by] = bounds.map((bound) => bound && asNumber(bound));
  if (!start || !end) return undefined;
  // A bound that only the run knows is NaN here.
  const [first, last, step] = [Number(start.constant), Number(end.constant), by ? Number(by.constant) : 1];
  if ((last - first) * step < 0) {
    const help = `write [${first}, ${last}, ${-step}]`;
    place.translation.error(`this range never gets from ${first} to ${last} in steps of ${step}`, help, span);
  }
  if (!by) return range(start, plus(end, 1));
  const beyond = choice(isNegative(by), plus(end, -1), plus(end, 1));
  return range(start, beyond, by);
}

/** `loop`, and the item under its own name. */
export function loopNames(
  as: string | undefined,
  item: GoValue,
  index: GoValue,
  count: GoValue,
  outer: WorkflowPlace,
): Record<string, GoTerm> {
  const fields: Record<string, () => GoTerm> = {
    item: () => item,
    [as ?? 'item']: () => item,
    index: () => index,
    index1: () => plus(index, 1),
    iteration: () => plus(index, 1),
    first: () => typed.boolean(binary(index, '===', 0)),
    last: () => typed.boolean(chain('===', [grouped(index), binary(count, '-', 1)])),
    length: () => count,
  };
  const own = namespaceOf('loop', fields);
  const around = outer.names ?? {};
  const loop: GoNamespace = {
    ...own,
    get: (key, use) => (!Object.hasOwn(fields, key) && Object.hasOwn(around, key) && around[key]) || own.get(key, use),
  };
  return { [as ?? 'item']: item, loop };
}
