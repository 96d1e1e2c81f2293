import { Dict, type JinjaValue, Tuple, tuple } from '../../jinja/values/value.ts';
import { LazyDict } from './lazy-dict.ts';

/** A template may append to a list, and the variable must not change with it. */
export function copyOf(value: JinjaValue): JinjaValue {
  if (Array.isArray(value)) return value instanceof Tuple ? tuple(value.map(copyOf)) : value.map(copyOf);
  if (!(value instanceof Dict) || value instanceof LazyDict) return value;
  return new Dict(value.entries().map(([key, item]) => [key, copyOf(item)]));
}
