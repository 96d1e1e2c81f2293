import { fillPercentFields, type PercentField } from '../../values/python/percent.ts';
import { format } from '../../values/python/print.ts';
import { mistake, unsupported } from '../errors.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { toNative } from './native.ts';
import { repr, str } from './print.ts';
import { asDict, asNumber } from './take.ts';
import { Dict, type JinjaValue, numberIn, Tuple } from './value.ts';

/** Python's `format(value, spec)`. */
function inFormat(value: JinjaValue, spec: string): string {
  if (spec === '') return str(value);
  return format(toNative(numberIn(value) ?? str(value)), spec, 'this value');
}

/** `template % values` */
export function percentFormat(template: string, values: JinjaValue): string {
  const queue = values instanceof Tuple ? [...values] : [values];
  const take = (key: string | undefined): JinjaValue => {
    const value = key === undefined ? queue.shift() : asDict(values).get(key);
    return value === undefined ? mistake('this format has more fields than it is given values') : value;
  };
  const text = fillPercentFields(template, (field) => percentField(take(field.key), field));
  if (queue.length > 0 && !(values instanceof Dict)) mistake('this format has fewer fields than it is given values');
  return text;
}

function percentField(value: JinjaValue, { type, spec }: PercentField): string {
  if (type === 's' || type === 'r') return inFormat((type === 'r' ? repr : str)(value), spec);
  if (!/^[dixXoeEfFgG]$/.test(type) || (/[dixXo]/.test(type) && spec.includes('.')))
    unsupported('such `%` field', 'there are s, r, d, x, o, e, f and g; write %% for the sign itself');
  const number = asNumber(value);
  return inFormat(spec.endsWith('d') && typeof number === 'number' ? BigInt(Math.trunc(number)) : number, spec);
}

const BRACE_FIELD = /\{\{|\}\}|\{(\w*)(?:!([rs]))?(?::((?:[^{}]|\{\w*\})*))?\}|[{}]/g;

/** `template.format(…)` */
export function braceFormat(template: string, { args, named }: CallArguments<JinjaValue>): string {
  let next = 0;
  const take = (name: string): JinjaValue => {
    const value = /^\d*$/.test(name) ? args[name === '' ? next++ : Number(name)] : named.get(name);
    return value === undefined ? mistake(`\`format\` is given nothing for {${name}}`) : value;
  };
  return template.replace(BRACE_FIELD, (field, name?: string, conversion?: string, spec = '') => {
    if (field === '{{' || field === '}}') return field.charAt(0);
    if (name === undefined)
      unsupported('such field of `format`', 'write {}, {0} or {name}, and {{ for the brace itself');
    const value = take(name);
    const filledSpec = (spec as string).replace(/\{(\w*)\}/g, (_, inner: string) => str(take(inner)));
    return inFormat(conversion ? (conversion === 'r' ? repr : str)(value) : value, filledSpec);
  });
}
