import { mistake } from '../errors.ts';
import { atPath } from '../library/access.ts';
import { expectOnly, type JinjaSignatures } from '../library/signatures.ts';
import { limitSize } from '../limits.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { contains, isEqual, sortedBy, uniqueBy } from '../values/compare.ts';
import { operate } from '../values/operators.ts';
import { str } from '../values/print.ts';
import { asInteger, asOptionalInteger, isTrue, itemsIn } from '../values/take.ts';
import { type JinjaValue, tuple, Undefined } from '../values/value.ts';

/** Jinja orders text without regard to case, unless told otherwise. */
export const sortKey = (value: JinjaValue, isExact?: JinjaValue): JinjaValue =>
  typeof value === 'string' && !isTrue(isExact) ? value.toLowerCase() : value;

function sort(value: JinjaValue, isReversed?: JinjaValue, isExact?: JinjaValue, paths?: JinjaValue): JinjaValue[] {
  const each = typeof paths === 'string' ? paths.split(',') : [paths];
  return sortedBy(
    itemsIn(value),
    (item) => each.map((path) => sortKey(atPath(item, path), isExact)),
    isTrue(isReversed),
  );
}

const itemOrUndefined = (item: JinjaValue | undefined): JinjaValue =>
  item === undefined ? new Undefined('the list is empty') : item;

const extreme = (isLargest: boolean) => (value: JinjaValue, isExact?: JinjaValue, path?: JinjaValue) =>
  itemOrUndefined(sortedBy(itemsIn(value), (item) => sortKey(atPath(item, path), isExact), isLargest)[0]);

function groupBy(value: JinjaValue, path: JinjaValue, fallback?: JinjaValue, isExact?: JinjaValue): JinjaValue[] {
  const grouperOf = (item: JinjaValue): JinjaValue => {
    const found = atPath(item, path);
    return found instanceof Undefined ? (fallback ?? found) : found;
  };
  const keyOf = (item: JinjaValue): JinjaValue => sortKey(grouperOf(item), isExact);
  const groups: [JinjaValue, ...JinjaValue[]][] = [];
  for (const item of sortedBy(itemsIn(value), keyOf)) {
    const last = groups.at(-1);
    if (last && isEqual(keyOf(last[0]), keyOf(item))) last.push(item);
    else groups.push([item]);
  }
  return groups.map((items) => Object.assign(tuple([grouperOf(items[0]), items]), { fieldNames: ['grouper', 'list'] }));
}

/** A character beyond U+FFFF counts once, as in Python. */
const lengthOfText = (text: string): number => text.replace(/[\u{10000}-\u{10ffff}]/gu, ' ').length;

function countOf(value: JinjaValue): number {
  limitSize(asInteger(value), 'items');
  return asInteger(value) > 0 ? asInteger(value) : mistake('this needs a number above 0');
}

const filledTo = (length: number, items: JinjaValue[], filler: JinjaValue): JinjaValue[] =>
  filler === null ? items : [...items, ...Array<JinjaValue>(length - items.length).fill(filler)];

function batch(value: JinjaValue, size: JinjaValue, filler: JinjaValue = null): JinjaValue[] {
  const [items, length] = [itemsIn(value), countOf(size)];
  return Array.from({ length: Math.ceil(items.length / length) }, (_, at) =>
    filledTo(length, items.slice(at * length, (at + 1) * length), filler),
  );
}

/** The first columns take the items that are left over. */
function columns(value: JinjaValue, count: JinjaValue, filler: JinjaValue = null): JinjaValue[] {
  const [items, length] = [itemsIn(value), countOf(count)];
  const [least, leftOver] = [Math.floor(items.length / length), items.length % length];
  const startOf = (at: number): number => at * least + Math.min(at, leftOver);
  return Array.from({ length }, (_, at) => filledTo(least + 1, items.slice(startOf(at), startOf(at + 1)), filler));
}

function flatten(value: JinjaValue, levels?: JinjaValue, skipsNulls: JinjaValue = true): JinjaValue[] {
  const depth = asOptionalInteger(levels);
  return itemsIn(value).flatMap((item) => {
    if (isTrue(skipsNulls) && (item === null || item === 'None' || item === 'null')) return [];
    if (!Array.isArray(item) || depth === 0) return [item];
    return flatten(item, depth === undefined ? null : BigInt(depth - 1), skipsNulls);
  });
}

const zipping =
  (name: string, lengthOf: (...lengths: number[]) => number) =>
  (value: JinjaValue, given: CallArguments<JinjaValue>): JinjaValue[] => {
    expectOnly(name === 'zip' ? [] : ['fillvalue'], given, name);
    const lists = [value, ...given.args].map(itemsIn);
    return Array.from({ length: lengthOf(...lists.map(({ length }) => length)) }, (_, at) =>
      tuple(lists.map((list) => (at < list.length ? list[at] : given.named.get('fillvalue')) ?? null)),
    );
  };

function product(value: JinjaValue, given: CallArguments<JinjaValue>): JinjaValue[] {
  expectOnly([], given, 'product');
  const lists = [value, ...given.args].map(itemsIn);
  limitSize(
    lists.reduce((count, { length }) => count * length, 1),
    'items',
  );
  return lists
    .reduce<JinjaValue[][]>((heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])), [[]])
    .map(tuple);
}

const both = (a: JinjaValue, b: JinjaValue): JinjaValue[] => [...itemsIn(a), ...itemsIn(b)];

export const LIST_FILTERS: JinjaSignatures<JinjaValue> = {
  'length|count': (value: JinjaValue) =>
    BigInt(typeof value === 'string' ? lengthOfText(value) : itemsIn(value).length),
  list: itemsIn,
  first: (value: JinjaValue) => itemOrUndefined(itemsIn(value)[0]),
  last: (value: JinjaValue) => itemOrUndefined(itemsIn(value).at(-1)),
  reverse: (value: JinjaValue) =>
    typeof value === 'string' ? [...value].reverse().join('') : itemsIn(value).reverse(),
  'join d? attribute?': (value: JinjaValue, separator: JinjaValue = '', path?: JinjaValue) =>
    itemsIn(value)
      .map((item) => str(atPath(item, path)))
      .join(str(separator)),
  'sort reverse? case_sensitive? attribute?': sort,
  'min case_sensitive? attribute?': extreme(false),
  'max case_sensitive? attribute?': extreme(true),
  'sum attribute? start?': (value: JinjaValue, path?: JinjaValue, start: JinjaValue = 0n) =>
    itemsIn(value).reduce((total, item) => operate('+', total, atPath(item, path)), start),
  'unique case_sensitive? attribute?': (value: JinjaValue, isExact?: JinjaValue, path?: JinjaValue) =>
    uniqueBy(itemsIn(value), (item) => sortKey(atPath(item, path), isExact)),
  'groupby attribute default? case_sensitive?': groupBy,
  'batch linecount fill_with?': batch,
  'slice slices fill_with?': columns,
  'flatten levels? skip_nulls?': flatten,
  'zip *': zipping('zip', Math.min),
  'zip_longest *': zipping('zip_longest', Math.max),
  'product *': product,
  'union b': (a: JinjaValue, b: JinjaValue) => uniqueBy(both(a, b)),
  'intersect b': (a: JinjaValue, b: JinjaValue) => uniqueBy(itemsIn(a).filter((item) => contains(b, item))),
  'difference b': (a: JinjaValue, b: JinjaValue) => uniqueBy(itemsIn(a).filter((item) => !contains(b, item))),
  'symmetric_difference b': (a: JinjaValue, b: JinjaValue) =>
    uniqueBy(both(a, b).filter((item) => contains(a, item) !== contains(b, item))),
};
