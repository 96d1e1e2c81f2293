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

const PERCENT_FIELD = /%(?:\(([^)]*)\))?([-+ 0#]*)(\d*)(\.\d*)?(.?)/gs;

/** `template % values` */
export function percentFormat(template: string, values: JinjaValue): string {
  const queue = values instanceof Tuple ? [...values] : [values];
  const take = (key: string | undefined): JinjaValue => {
    const value = key === undefined ? queue.shift() : asDict(values).get(key);
    return value === undefined ? mistake('this format has more fields than it is given values') : value;
  };
  const text = template.replace(PERCENT_FIELD, (_, key, flags: string, width: string, precision, type: string) =>
    type === '%' ? '%' : percentField(take(key), flags, width + (precision === '.' ? '.0' : (precision ?? '')), type),
  );
  if (queue.length > 0 && !(values instanceof Dict)) mistake('this format has fewer fields than it is given values');
  return text;
}

function percentField(value: JinjaValue, flags: string, size: string, type: string): string {
  const align = flags.includes('-') ? '<' : '';
  if (type === 's' || type === 'r') return inFormat((type === 'r' ? repr : str)(value), `${align || '>'}${size}s`);
  if (!/^[dixXoeEfFgG]$/.test(type) || (/[dixXo]/.test(type) && size.includes('.')))
    unsupported('such `%` field', 'there are s, r, d, x, o, e, f and g; write %% for the sign itself');
  const number = asNumber(value);
  const sign = ['+', ' '].find((flag) => flags.includes(flag)) ?? '';
  const marks = `${align}${sign}${flags.includes('#') ? '#' : ''}${flags.includes('0') && !align ? '0' : ''}`;
  if (type !== 'd' && type !== 'i') return inFormat(number, marks + size + type);
  return inFormat(typeof number === 'number' ? BigInt(Math.trunc(number)) : number, `${marks}${size}d`);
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
