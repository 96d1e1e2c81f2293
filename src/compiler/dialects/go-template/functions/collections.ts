import type { Expr } from '../../../../program/index.ts';
import { arrow, call, list, member, method, parameter, type TreeOperand, unary } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import type { GoFunction } from '../scope.ts';
import { choice, listOf, orElse, orNull, tableOf } from '../values/combine.ts';
import { includes } from '../values/compare.ts';
import { asList, asNumber, asTable, asText, asTexts, lengthOf } from '../values/convert.ts';
import { merged } from '../values/merge.ts';
import { field } from '../values/term.ts';
import { binary, spread, withParameter } from '../values/trees.ts';
import { truthOf } from '../values/truth.ts';
import { constant, type GoValue, MISSING, typed, withShape } from '../values/value.ts';
import { sliced } from './text.ts';

/** A method of the list, which gives a list of the same kind of items. */
const onList = (value: GoValue, name: string, ...args: TreeOperand[]): GoValue =>
  withShape({ kind: 'list', item: value.item }, method(asList(value), name, ...args));

const itemOf = ({ item }: GoValue, expr: Expr): GoValue => withShape({ kind: 'any', ...item, maybe: true }, expr);

const filtered = (value: GoValue, test: (item: Expr) => TreeOperand): GoValue =>
  onList(value, 'filter', withParameter('_one', test));

export function distinct(value: GoValue): GoValue {
  const isFirst = binary(method(parameter('_all'), 'indexOf', parameter('_one')), '===', parameter('_at'));
  return onList(value, 'filter', arrow(['_one', '_at', '_all'], isFirst));
}

const isAmong = (texts: GoValue[], wanted: Expr): Expr => method(list(texts.map(asText)), 'includes', wanted);

function dict(values: GoValue[]): GoValue {
  const pairs = values.flatMap((key, at): [GoValue, GoValue][] =>
    at % 2 ? [] : [[asText(key), values[at + 1] ?? constant('')]],
  );
  if (pairs.some(([key]) => key.constant === undefined))
    return typed.table(call('Object.fromEntries', listOf(pairs.map(listOf))));
  // Go writes a table's keys in order.
  const entries = new Map(pairs.map(([key, value]) => [String(key.constant), value]));
  return tableOf(new Map([...entries].sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** `seq END`, `seq START END` or `seq START STEP END`. Without a step it counts down if it has to. */
function sequence(bounds: GoValue[]): GoValue {
  const [end = MISSING, start = constant(1)] = [bounds.at(-1), bounds.length > 1 ? bounds[0] : undefined];
  const step = bounds.length > 2 ? bounds[1] : undefined;
  const by = step ?? choice(typed.boolean(binary(end, '<', start)), constant(-1), constant(1));
  return typed.text(method(call('range', start, binary(end, '+', call('Math.sign', by)), by), 'join', ' '));
}

function withKeys(value: GoValue, isKept: (key: Expr) => Expr): GoValue {
  const entries = method(
    call('Object.entries', asTable(value)),
    'filter',
    arrow([['_name']], isKept(parameter('_name'))),
  );
  return typed.table(call('Object.fromEntries', entries));
}

export const COLLECTIONS: Record<string, GoFunction> = {
  len: (_, value) => lengthOf(value),
  'list tuple': (_, ...items) => listOf(items),
  first: (_, value) => itemOf(value, method(asList(value), 'at', 0)),
  last: (_, value) => itemOf(value, method(asList(value), 'at', -1)),
  rest: (_, value) => onList(value, 'slice', 1),
  initial: (_, value) => onList(value, 'slice', 0, -1),
  reverse: (_, value) => onList(value, 'reverse'),
  uniq: (_, value) => distinct(value),
  compact: (_, value) => filtered(value, (item) => truthOf(itemOf(value, item))),
  sortAlpha: (_, value) => onList(asTexts(value), 'sort'),
  toStrings: (_, value) => asTexts(value),
  'append push': (_, value, item) => typed.list(list([spread(asList(value)), orNull(item)])),
  prepend: (_, value, item) => typed.list(list([orNull(item), spread(asList(value))])),
  concat: (_, ...lists) => typed.list(list(lists.map(asList).map(spread))),
  without: (_, value, ...items) => filtered(value, (item) => unary('!', isAmong(items, call('String', item)))),
  has: (_, item, value) => includes(asList(value), item),
  slice: (_, value, ...bounds) =>
    value.kind === 'text' ? sliced(value, ...bounds) : onList(value, 'slice', ...bounds.map(asNumber)),
  until: (_, end) => typed.numbers(call('range', asNumber(end))),
  untilStep: (_, start, end, step) => typed.numbers(call('range', ...[start, end, step].map(asNumber))),
  seq: (_, first, ...rest) => sequence([first, ...rest].map(asNumber)),
  dict: (_, ...values) => dict(values),
  keys: (_, value) => typed.texts(call('Object.keys', asTable(value))),
  values: (_, value) => typed.list(call('Object.values', asTable(value))),
  pick: (_, value, ...keys) => withKeys(value, (key) => isAmong(keys, key)),
  omit: (_, value, ...keys) => withKeys(value, (key) => unary('!', isAmong(keys, key))),
  pluck: (_, key, ...tables) => {
    const valueAtKey = withParameter('_one', (each) => binary(member(each, asText(key)), '??', null));
    return filtered(typed.list(method(list(tables.map(asTable)), 'map', valueAtKey)), (item) =>
      binary(item, '!==', null),
    );
  },
  merge: (_, first, ...rest) => rest.reduce((kept, other) => merged(asTable(other), asTable(kept)), first),
  mergeOverwrite: (_, first, ...rest) => rest.reduce((kept, other) => merged(asTable(kept), asTable(other)), first),
  deepCopy: (_, value) => value,
  dig: (_, key, fallback, table, ...more) => {
    const all = [key, fallback, table, ...more];
    const path = all
      .slice(0, -2)
      .map((each) => each.constant ?? unsupported('`dig` with a key that is worked out', 'use `index`'));
    return orElse(path.map(String).reduce(field, all.at(-1) ?? MISSING), all.at(-2) ?? MISSING);
  },
};
