import type { Arguments } from '../arguments.ts';
import { fail, sketch } from '../faults.ts';
import { own } from '../operators.ts';
import { isTable, type Value } from '../value.ts';
import { order } from './arithmetic.ts';
import { countIn } from './text.ts';
import { bool, itemsIn, same } from './types.ts';

const itemsOf = (args: Arguments, at = 0): Value[] => itemsIn(args.value(at), args.what(at));

function item(args: Arguments): Value {
  const self = args.value(0);
  const found = isTable(self) ? own(self, args.text(1)) : itemsOf(args).at(args.integer(1));
  return found === undefined ? fail(args.what(0), `has no item for ${sketch(args.value(1))}`) : found;
}

/** `items[start:end:step]` */
export function sliced<Item>(items: Item[], start: number | undefined, end: number | undefined, step: number): Item[] {
  // Going backwards is going forwards through the reversed items, where index i has become -1 - i.
  const [from, to] = [start, end].map((index) => (step > 0 || index === undefined ? index : -1 - index));
  return (step > 0 ? items : [...items].reverse()).slice(from, to).filter((_, at) => at % step === 0);
}

function slice(args: Arguments): Value {
  const items = itemsOf(args);
  const bound = (at: number): number | undefined => ((args.value(at) ?? null) === null ? undefined : args.integer(at));
  const step = (bound(3) ?? 1) || fail(args.call, 'has a step of 0');
  const chosen = sliced(items, bound(1), bound(2), step);
  return typeof args.value(0) === 'string' ? chosen.join('') : chosen;
}

/** The second argument holds each item's sort key, and the third reverses the order. */
function sorted(args: Arguments, sign = bool(args.value(2)) ? -1 : 1): Value[] {
  const items = itemsOf(args);
  const keys = Array.isArray(args.value(1)) ? args.list(1) : items;
  return [...items.keys()].sort((a, b) => sign * order(keys[a], keys[b], args.call)).map((at) => items[at]);
}

function extreme(args: Arguments, sign: number): Value {
  const [first] = sorted(args, sign);
  return first === undefined ? fail(args.call, 'has nothing to choose from') : first;
}

function zip(args: Arguments): Value[] {
  const lists = args.all.map((_, at) => itemsOf(args, at));
  const length = Math.min(...lists.map((list) => list.length));
  return Array.from({ length }, (_, at) => lists.map((list) => list[at]));
}

const isText = (args: Arguments): boolean => typeof args.value(0) === 'string';

function index(args: Arguments): number {
  const at = isText(args)
    ? args.text(0).indexOf(args.text(1))
    : args.list(0).findIndex((each) => same(each, args.value(1)));
  return at < 0 ? fail(args.what(1), 'is not among the items') : at;
}

export const COLLECTIONS = {
  list: (args) => itemsOf(args),
  len: (args) => itemsOf(args).length,
  item,
  slice,
  get: (args) => (Object.hasOwn(args.table(0), args.text(1)) ? args.table(0)[args.text(1)] : args.value(2)) ?? null,
  contains: (args) =>
    isText(args) ? args.text(0).includes(args.text(1)) : itemsOf(args).some((each) => same(each, args.value(1))),
  count: (args) =>
    isText(args)
      ? countIn(args.text(0), args.text(1))
      : args.list(0).filter((each) => same(each, args.value(1))).length,
  index,
  sorted: (args) => sorted(args),
  min: (args) => extreme(args, 1),
  max: (args) => extreme(args, -1),
  unique: (args) => itemsOf(args).filter((each, at, all) => all.findIndex((other) => same(each, other)) === at),
  zip,
} satisfies Record<string, (args: Arguments) => Value>;
