// Templates build lists and dicts with these, as in `{% set _ = ports.append(80) %}`. Each rendering has its own copies.
import { mistake } from '../errors.ts';
import { limitSize } from '../limits.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { isEqual, sortedBy } from '../values/compare.ts';
import { asInteger, isTrue, itemsIn, unpack } from '../values/take.ts';
import { Dict, type DictEntry, type JinjaValue, tuple } from '../values/value.ts';
import { FunctionTable } from './signatures.ts';

export const changesItsObject = (method: string): boolean =>
  /^(append|extend|insert|remove|pop|reverse|sort|update|setdefault)$/.test(method);

function positionOf(list: JinjaValue[], item: JinjaValue): number {
  const at = list.findIndex((each) => isEqual(each, item));
  return at < 0 ? mistake('the list does not hold this item') : at;
}

/** Python's methods that change a list give None. */
function splice(list: JinjaValue[], at: number, removed: number, added: JinjaValue[] = []): null {
  limitSize(list.length + added.length, 'items');
  const after = list.splice(at).slice(removed);
  for (const item of [...added, ...after]) list.push(item);
  return null;
}

function pop(list: JinjaValue[], at: JinjaValue = -1n): JinjaValue {
  if (list.at(asInteger(at)) === undefined) mistake('the list has no item to pop there');
  return list.splice(asInteger(at), 1)[0] ?? null;
}

export const LIST_METHODS = new FunctionTable<JinjaValue>(
  {
    'index value': (list: JinjaValue[], item: JinjaValue) => BigInt(positionOf(list, item)),
    'count value': (list: JinjaValue[], item: JinjaValue) => BigInt(list.filter((each) => isEqual(each, item)).length),
    copy: (list: JinjaValue[]) => [...list],
    'append object': (list: JinjaValue[], item: JinjaValue) => splice(list, list.length, 0, [item]),
    'extend iterable': (list: JinjaValue[], items: JinjaValue) => splice(list, list.length, 0, itemsIn(items)),
    'insert index object': (list: JinjaValue[], at: JinjaValue, item: JinjaValue) =>
      splice(list, asInteger(at), 0, [item]),
    'remove value': (list: JinjaValue[], item: JinjaValue) => splice(list, positionOf(list, item), 1),
    'pop index?': pop,
    reverse: (list: JinjaValue[]) => splice(list, 0, list.length, [...list].reverse()),
    'sort reverse?': (list: JinjaValue[], isReversed?: JinjaValue) =>
      splice(
        list,
        0,
        list.length,
        sortedBy(list, (item) => item, isTrue(isReversed)),
      ),
  },
  (name) => `method \`${name}()\` of a list`,
);

/** What `dict(…)` and `update(…)` are given: a dict or pairs, and then names. */
export function entriesGiven({ args, named }: CallArguments<JinjaValue>): DictEntry[] {
  const entriesOf = (source: JinjaValue): DictEntry[] =>
    source instanceof Dict ? source.entries() : itemsIn(source).map((pair) => unpack(pair, 2) as DictEntry);
  return [...args.flatMap(entriesOf), ...named];
}

function valueAt(dict: Dict, key: JinjaValue, fallback: JinjaValue = null): JinjaValue {
  const value = dict.get(key);
  return value === undefined ? fallback : value;
}

export const DICT_METHODS = new FunctionTable<JinjaValue>(
  {
    keys: (dict: Dict) => dict.keys(),
    values: (dict: Dict) => dict.entries().map(([, value]) => value),
    items: (dict: Dict) => dict.entries().map(tuple),
    'get key default?': valueAt,
    copy: (dict: Dict) => new Dict(dict.entries()),
    'update *'(dict: Dict, given: CallArguments<JinjaValue>) {
      for (const [key, value] of entriesGiven(given)) dict.set(key, value);
      return null;
    },
    'setdefault key default?'(dict: Dict, key: JinjaValue, fallback?: JinjaValue) {
      dict.set(key, valueAt(dict, key, fallback));
      return valueAt(dict, key);
    },
    'pop key default?'(dict: Dict, key: JinjaValue, fallback?: JinjaValue) {
      if (dict.get(key) === undefined && fallback === undefined) mistake('the dict has no such key to pop');
      const value = valueAt(dict, key, fallback);
      dict.delete(key);
      return value;
    },
  },
  (name) => `method \`${name}()\` of a dict`,
);
