// The lookups that only rearrange their terms, which are mostly met as `with_NAME`.
import { randomInt } from 'node:crypto';
import { mistake } from '../../../jinja/errors.ts';
import { limitSize } from '../../../jinja/limits.ts';
import { asDict, asText, isTrue } from '../../../jinja/values/take.ts';
import { Dict, type JinjaValue, tuple } from '../../../jinja/values/value.ts';
import type { PlayLookup } from './definition.ts';

const asItems = (term: JinjaValue): JinjaValue[] => (Array.isArray(term) ? term : [term]);

/** Where a list is wanted, Python goes through a dict's keys. */
export const termsIn = (whole: JinjaValue): JinjaValue[] => (whole instanceof Dict ? whole.keys() : asItems(whole));

const oneLevelDown = (terms: JinjaValue[]): JinjaValue[] => terms.flatMap(asItems);

const flattened = (terms: JinjaValue[]): JinjaValue[] =>
  terms.flatMap((term) => (Array.isArray(term) ? flattened(term) : [term]));

function listsIn(terms: JinjaValue[]): JinjaValue[][] {
  return terms.length > 0 ? terms.map(termsIn) : mistake('this loop needs at least one list');
}

function nested(terms: JinjaValue[]): JinjaValue[] {
  const lists = listsIn(terms);
  limitSize(
    lists.reduce((count, { length }) => count * length, 1),
    'items',
  );
  return lists
    .reduce<JinjaValue[][]>((heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])), [[]])
    .map(oneLevelDown);
}

function together(terms: JinjaValue[]): JinjaValue[] {
  const lists = listsIn(terms);
  const length = Math.max(...lists.map((list) => list.length));
  return Array.from({ length }, (_, at) => oneLevelDown(lists.map((list) => list[at] ?? null)));
}

const keysAndValues = (terms: JinjaValue[]): JinjaValue[] =>
  terms.flatMap((term) => asDict(term).entries()).map(([key, value]) => new Dict(Object.entries({ key, value })));

const isSkipped = (item: JinjaValue): boolean => item instanceof Dict && isTrue(item.get('skipped'));

/** Each item, paired with each member of its list at a path. That list is taken out of the item. */
function subelements([whole = null, path = null, flags]: JinjaValue[]): JinjaValue[] {
  const skipsMissing = flags !== undefined && isTrue(asDict(flags).get('skip_missing'));
  const keys = asText(path).split('.');
  const lastKey = keys.pop() ?? '';
  if (isSkipped(whole)) return [];
  const items = whole instanceof Dict ? whole.entries().map(([, item]) => item) : asItems(whole);
  return items.flatMap((item) => {
    if (isSkipped(item)) return [];
    const holder = keys.reduce<JinjaValue | undefined>(
      (part, key) => (part instanceof Dict ? part.get(key) : undefined),
      asDict(item),
    );
    const members = holder instanceof Dict ? holder.get(lastKey) : undefined;
    if (members === undefined && skipsMissing) return [];
    if (!Array.isArray(members) || !(holder instanceof Dict))
      mistake(`an item has no list at \`${asText(path)}\``, 'add the term `skip_missing: true` if some have none');
    holder.delete(lastKey);
    return members.map((member) => tuple([item, member]));
  });
}

export const LIST_LOOKUPS: Record<string, PlayLookup> = {
  list: { run: (terms) => terms },
  items: { run: oneLevelDown },
  indexed_items: { run: (terms) => oneLevelDown(terms).map((item, at) => tuple([BigInt(at), item])) },
  flattened: { run: flattened },
  nested: { run: nested },
  cartesian: { run: nested },
  together: { run: together },
  dict: { run: keysAndValues },
  subelements: { run: subelements },
  random_choice: { run: (terms) => (terms.length > 0 ? [terms[randomInt(terms.length)] ?? null] : []) },
};
