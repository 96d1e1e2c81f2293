import { sliced } from '../../values/python/collections.ts';
import { mistake } from '../errors.ts';
import { str } from '../values/print.ts';
import { asOptionalInteger } from '../values/take.ts';
import {
  Callable,
  Dict,
  type JinjaValue,
  misfit,
  Namespace,
  numberIn,
  Tuple,
  tuple,
  Undefined,
} from '../values/value.ts';
import { DICT_METHODS, LIST_METHODS } from './collection-methods.ts';
import { TEXT_METHODS } from './text-methods.ts';

function methodsOf(value: JinjaValue) {
  if (typeof value === 'string') return TEXT_METHODS;
  if (Array.isArray(value)) return LIST_METHODS;
  return value instanceof Dict ? DICT_METHODS : undefined;
}

function ownAttribute(value: JinjaValue, name: string): JinjaValue | undefined {
  if (value instanceof Namespace) return value.attributes.get(name);
  if (value instanceof Tuple && value.fieldNames?.includes(name)) return value[value.fieldNames.indexOf(name)];
  const methods = methodsOf(value);
  return methods?.has(name) ? new Callable((given) => methods.call(name, given, value)) : undefined;
}

function ownItem(value: JinjaValue, key: JinjaValue): JinjaValue | undefined {
  if (value instanceof Dict) return value.get(key);
  const position = numberIn(key);
  const items = typeof value === 'string' ? [...value] : value;
  return Array.isArray(items) && typeof position === 'bigint' ? items.at(Number(position)) : undefined;
}

/** As in Ansible, a part of what is undefined is undefined too, so `a.b.c | default(…)` works. */
function firstFound(of: JinjaValue, found: (JinjaValue | undefined)[], written: () => string): JinjaValue {
  const value = of instanceof Undefined ? of : found.find((each) => each !== undefined);
  return value === undefined ? new Undefined(`\`${written()}\` is undefined`) : value;
}

/** `value.name`, where a method comes before a key of its name. `written` words the access for a message. */
export const attributeOf = (value: JinjaValue, name: string, written: () => string): JinjaValue =>
  firstFound(value, [ownAttribute(value, name), ownItem(value, name)], written);

/** `value[key]` */
export function itemOf(value: JinjaValue, key: JinjaValue, written: () => string): JinjaValue {
  if (key instanceof Undefined) return key;
  return firstFound(
    value,
    [ownItem(value, key), typeof key === 'string' ? ownAttribute(value, key) : undefined],
    written,
  );
}

/** What a filter's `attribute='a.0.b'` names in an item. Without a path it is the item. */
export function atPath(item: JinjaValue, path: JinjaValue = null): JinjaValue {
  const keys = path === null ? [] : str(path).split('.');
  return keys.reduce(
    (value, key) => itemOf(value, /^\d+$/.test(key) ? BigInt(key) : key, () => `item.${str(path)}`),
    item,
  );
}

export function sliceOf(value: JinjaValue, bounds: (JinjaValue | undefined)[]): JinjaValue {
  if (typeof value !== 'string' && !Array.isArray(value)) misfit(value, 'a list or text');
  const [start, end, step = 1] = bounds.map(asOptionalInteger);
  const items = sliced<JinjaValue>([...value], start, end, step || mistake('the step of this slice is 0'));
  return typeof value === 'string' ? items.join('') : value instanceof Tuple ? tuple(items) : items;
}
