import type { Node } from '../../../read/node.ts';
import { type Code, constant, js, MISSING, writerFor } from '../../go-template/values/code.ts';
import { asList, asNumber } from '../../go-template/values/convert.ts';
import { type Namespace, namespaceOf, type Term } from '../../go-template/values/term.ts';
import type { Fields } from '../../kit/fields.ts';
import type { Place } from '../place.ts';
import { valueOrExpression } from './branches.ts';

export const LOOP_KEYS = [
  'items',
  'count',
  'range',
  'as',
  'until',
  'on_error',
  'collect_errors',
  'delay',
  'max_iterations',
  'parallel',
  'max_parallel',
] as const;
export type LoopFields = Fields<(typeof LOOP_KEYS)[number]>;

const numbers = writerFor({ kind: 'list', item: { kind: 'number' } });
const plus = (code: Code, more: number): Code =>
  typeof code.constant === 'number' ? constant(code.constant + more) : js.number`${code} + ${constant(more)}`;
const counting = (count: Code): Code => numbers`range(1, ${plus(asNumber(count), 1)})`;

export function loopItems(node: Node, loop: LoopFields | undefined, place: Place): Code {
  const value = (part: Node | undefined): Code | undefined => part && valueOrExpression(part, place);
  const [items, count, range] = loop
    ? [value(loop.get('items')), value(loop.get('count')), value(loop.get('range'))]
    : [value(node)];
  if (count) return counting(count);
  if (items)
    return items.kind === 'number' || /^\d+$/.test(String(items.constant))
      ? counting(items)
      : items.kind === 'table'
        ? items
        : asList(items);
  const [start, end, by] = (range?.items ?? ['start', 'end', 'step'].map((key) => range?.entries?.get(key))).map(
    (each) => each && asNumber(each),
  );
  if (start && end) return numbers`range(${[start, plus(end, /^-/.test(by?.js ?? '') ? -1 : 1), ...(by ? [by] : [])]})`;
  const most = value(loop?.get('max_iterations'));
  return most
    ? counting(most)
    : (place.translation.error(
        'a loop needs `items`, `count` or `range`',
        'a range is [first, last] or [first, last, step]',
        node.span,
      ) ?? MISSING);
}

/** `loop`, and the item under its own name. */
export function loopNames(
  as: string | undefined,
  item: Code,
  index: Code,
  count: Code,
  outer: Place,
): Record<string, Term> {
  const fields: Record<string, () => Term> = {
    item: () => item,
    [as ?? 'item']: () => item,
    index: () => index,
    index1: () => plus(index, 1),
    first: () => js.boolean`${index} === 0`,
    last: () => js.boolean`${index} === ${count} - 1`,
    length: () => count,
  };
  const own = namespaceOf('loop', fields);
  const around = outer.names ?? {};
  const loop: Namespace = {
    ...own,
    get: (key, use) => (!Object.hasOwn(fields, key) && Object.hasOwn(around, key) && around[key]) || own.get(key, use),
  };
  return { [as ?? 'item']: item, loop };
}
