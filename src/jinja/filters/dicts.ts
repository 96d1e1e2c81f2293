import { mistake } from '../errors.ts';
import { atPath, itemOf } from '../library/access.ts';
import { expectOnly, type JinjaSignatures } from '../library/signatures.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { contains, sortedBy } from '../values/compare.ts';
import { str } from '../values/print.ts';
import { asDict, asList, asText, defined, isTrue } from '../values/take.ts';
import { Dict, type DictEntry, type JinjaValue, tuple, Undefined } from '../values/value.ts';
import { sortKey } from './lists.ts';

type ListMerge = (older: JinjaValue[], newer: JinjaValue[]) => JinjaValue[];

const without = (older: JinjaValue[], newer: JinjaValue[]): JinjaValue[] =>
  older.filter((item) => !contains(newer, item));

const LIST_MERGES = new Map<string, ListMerge>([
  ['replace', (_, newer) => newer],
  ['keep', (older) => older],
  ['append', (older, newer) => [...older, ...newer]],
  ['prepend', (older, newer) => [...newer, ...older]],
  ['append_rp', (older, newer) => [...without(older, newer), ...newer]],
  ['prepend_rp', (older, newer) => [...newer, ...without(older, newer)]],
]);

function combine(value: JinjaValue, given: CallArguments<JinjaValue>): Dict {
  expectOnly(['recursive', 'list_merge'], given, 'combine');
  const isRecursive = isTrue(given.named.get('recursive'));
  const mergeLists =
    LIST_MERGES.get(asText(given.named.get('list_merge') ?? 'replace')) ??
    mistake('`combine` has no such `list_merge`', `there are ${[...LIST_MERGES.keys()].join(', ')}`);
  const merge = (older: Dict, newer: Dict): Dict => {
    const result = new Dict(older.entries());
    for (const [key, item] of newer.entries()) {
      const earlier = older.get(key);
      if (isRecursive && earlier instanceof Dict && item instanceof Dict) result.set(key, merge(earlier, item));
      else result.set(key, Array.isArray(earlier) && Array.isArray(item) ? mergeLists(earlier, item) : item);
    }
    return result;
  };
  return [value, ...given.args]
    .flat()
    .filter((each) => each !== null)
    .map(asDict)
    .reduce(merge, new Dict());
}

function sortDict(
  value: JinjaValue,
  isExact?: JinjaValue,
  by: JinjaValue = 'key',
  isReversed?: JinjaValue,
): JinjaValue {
  if (by !== 'key' && by !== 'value') mistake('`dictsort` sorts by "key" or by "value"');
  const keyOf = ([key, item]: DictEntry): JinjaValue => sortKey(by === 'key' ? key : item, isExact);
  return sortedBy(asDict(value).entries(), keyOf, isTrue(isReversed)).map(tuple);
}

/** Each item, paired with each member of its list at `path`. */
function subelements(value: JinjaValue, path: JinjaValue, skipsMissing?: JinjaValue): JinjaValue[] {
  const items = value instanceof Dict ? value.entries().map(([, item]) => item) : asList(value);
  return items.flatMap((item) => {
    const members = atPath(item, Array.isArray(path) ? path.map(str).join('.') : path);
    if (members instanceof Undefined && isTrue(skipsMissing)) return [];
    return asList(members).map((member) => tuple([item, member]));
  });
}

const extract = (key: JinjaValue, container: JinjaValue, further: JinjaValue = []): JinjaValue =>
  [key, ...[further].flat()].reduce((value, each) => itemOf(value, each, () => 'what `extract` looks for'), container);

const fieldOf = (item: JinjaValue, name: JinjaValue): JinjaValue =>
  defined(itemOf(item, name, () => `item.${str(name)}`));

export const DICT_FILTERS: JinjaSignatures<JinjaValue> = {
  items: (value: JinjaValue) => (value instanceof Undefined ? [] : asDict(value).entries().map(tuple)),
  'dictsort case_sensitive? by? reverse?': sortDict,
  'combine *': combine,
  'dict2items key_name? value_name?': (
    value: JinjaValue,
    keyName: JinjaValue = 'key',
    itemName: JinjaValue = 'value',
  ) =>
    asDict(value)
      .entries()
      .map(
        ([key, item]) =>
          new Dict([
            [keyName, key],
            [itemName, item],
          ]),
      ),
  'items2dict key_name? value_name?': (
    value: JinjaValue,
    keyName: JinjaValue = 'key',
    itemName: JinjaValue = 'value',
  ) => new Dict(asList(value).map((item) => [fieldOf(item, keyName), fieldOf(item, itemName)])),
  'subelements subelements skip_missing?': subelements,
  'extract container morekeys?': extract,
};
