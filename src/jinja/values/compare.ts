import { bytesOf } from '../../values/bytes.ts';
import { mistake } from '../errors.ts';
import { asText, defined, itemsIn } from './take.ts';
import { Dict, type JinjaValue, numberIn, Tuple, typeName } from './value.ts';

const areAlike = (a: JinjaValue[], b: JinjaValue[]): boolean => a instanceof Tuple === b instanceof Tuple;

export function isEqual(a: JinjaValue, b: JinjaValue): boolean {
  const [left, right] = [numberIn(defined(a)), numberIn(defined(b))];
  if (left !== undefined && right !== undefined) return left <= right && left >= right;
  if (Array.isArray(a) && Array.isArray(b))
    return areAlike(a, b) && a.length === b.length && a.every((item, at) => isEqual(item, b[at] ?? null));
  if (!(a instanceof Dict && b instanceof Dict)) return a === b;
  const isInBoth = ([key, item]: [JinjaValue, JinjaValue]): boolean =>
    b.get(key) !== undefined && isEqual(item, b.get(key) ?? null);
  return a.size === b.size && a.entries().every(isInBoth);
}

/** Negative when `a` comes first. */
export function order(a: JinjaValue, b: JinjaValue): number {
  const [left, right] = [numberIn(defined(a)), numberIn(defined(b))];
  if (left !== undefined && right !== undefined) return Number(left > right) - Number(left < right);
  // UTF-8 bytes sort as code points do, and JavaScript's own order does not.
  if (typeof a === 'string' && typeof b === 'string') return bytesOf(a).compare(bytesOf(b));
  if (!Array.isArray(a) || !Array.isArray(b) || !areAlike(a, b))
    mistake(`${typeName(a)} and ${typeName(b)} cannot be put in order`, 'convert text with `| int`');
  const at = a.findIndex((item, index) => index < b.length && !isEqual(item, b[index] ?? null));
  return at < 0 ? a.length - b.length : order(a[at] ?? null, b[at] ?? null);
}

export function contains(whole: JinjaValue, part: JinjaValue): boolean {
  if (typeof whole === 'string') return whole.includes(asText(part));
  if (whole instanceof Dict) return whole.get(part) !== undefined;
  return itemsIn(whole).some((item) => isEqual(item, part));
}

export function sortedBy<Item>(items: Item[], keyOf: (item: Item) => JinjaValue, isReversed = false): Item[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (isReversed ? order(b.key, a.key) : order(a.key, b.key)))
    .map(({ item }) => item);
}

/** The first of each set of items whose keys are equal. */
export function uniqueBy(items: JinjaValue[], keyOf = (item: JinjaValue): JinjaValue => item): JinjaValue[] {
  const simple = new Dict();
  const nested: JinjaValue[] = [];
  return items.filter((item) => {
    const key = keyOf(item);
    const isNested = Array.isArray(key) || key instanceof Dict;
    if (contains(isNested ? nested : simple, key)) return false;
    if (isNested) nested.push(key);
    else simple.set(key, null);
    return true;
  });
}
