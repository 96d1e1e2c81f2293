// Between the scenario's values and Python's.
import { keysInOrder, tableOf } from '../../values/key-order.ts';
import { fromBigInt } from '../../values/numbers.ts';
import { float } from '../../values/python/types.ts';
import { Numeral, type Value } from '../../values/value.ts';
import { repr, str } from './print.ts';
import { Dict, type DictEntry, type JinjaValue, misfit, numberIn } from './value.ts';

export function fromNative(value: Value): JinjaValue {
  if (value === undefined || value === null) return null;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value !== 'object') return value;
  if (value instanceof Numeral) {
    const number = numberIn(value) ?? value.value;
    return repr(number) === value.spelling ? number : value;
  }
  if (Array.isArray(value)) return value.map(fromNative);
  return new Dict(
    keysInOrder(value).flatMap((key): DictEntry[] => (value[key] === undefined ? [] : [[key, fromNative(value[key])]])),
    true,
  );
}

export function toNative(value: JinjaValue): Value {
  if (typeof value === 'bigint') return fromBigInt(value);
  if (typeof value === 'number') return float(value);
  if (value === null || typeof value !== 'object' || value instanceof Numeral) return value;
  if (Array.isArray(value)) return value.map(toNative);
  if (!(value instanceof Dict)) misfit(value, 'data');
  return tableOf(value.entries().map(([key, item]) => [str(key), toNative(item)]));
}
