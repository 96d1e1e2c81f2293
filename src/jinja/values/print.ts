import { quoted } from '../../values/python/print.ts';
import { floatText } from '../../values/python/types.ts';
import { Numeral } from '../../values/value.ts';
import { mistake } from '../errors.ts';
import { joinWithinLimit } from '../limits.ts';
import { defined } from './take.ts';
import { Dict, type JinjaValue, Namespace, Tuple, typeName, Undefined } from './value.ts';

/** Python's `str`. */
export function str(value: JinjaValue): string {
  if (typeof value === 'string') return value;
  return defined(value) instanceof Undefined ? '' : repr(value);
}

export function repr(value: JinjaValue): string {
  if (value === null) return 'None';
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return Object.is(value, -0) ? '-0.0' : floatText(value);
  if (typeof value === 'bigint' || value instanceof Numeral) return `${value}`;
  if (value instanceof Undefined) return value.fail();
  if (value instanceof Tuple) return `(${joinWithinLimit(value, repr, ', ')}${value.length === 1 ? ',' : ''})`;
  if (Array.isArray(value)) return `[${joinWithinLimit(value, repr, ', ')}]`;
  if (value instanceof Namespace && value.text) return value.text;
  if (!(value instanceof Dict))
    mistake(`a ${typeName(value)} cannot be printed`, 'a method or a macro is called with ()');
  return `{${joinWithinLimit(value.entries(), ([key, item]) => `${repr(key)}: ${repr(item)}`, ', ')}}`;
}
