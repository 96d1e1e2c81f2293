import { repr } from '../../jinja/values/print.ts';
import { Dict, type JinjaValue, Tuple } from '../../jinja/values/value.ts';
import { LazyDict } from './lazy-dict.ts';

/** A template may append to a list, and the variable must not change with it. As in Ansible, a tuple becomes a list. */
export function copyOf(value: JinjaValue): JinjaValue {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!(value instanceof Dict) || value instanceof LazyDict) return value;
  return new Dict(value.entries().map(([key, item]) => [key, copyOf(item)]));
}

/** As if it were printed and read back: what is undefined or too large fails, and a view is worked out. */
export function settled(value: JinjaValue): JinjaValue {
  repr(value);
  const plain = (part: JinjaValue): JinjaValue => {
    if (part instanceof Dict) return new Dict(part.entries().map(([key, item]) => [key, plain(item)]));
    return Array.isArray(part) && !(part instanceof Tuple) ? part.map(plain) : part;
  };
  return plain(value);
}
