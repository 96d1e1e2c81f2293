import { fail, misfit, type Subject } from '../faults.ts';
import { asExact, asNumber, isNumeric } from '../numbers.ts';
import type { Value } from '../value.ts';
import { boolAsInt, floatText, isFloat, numberOf, withLongExponent } from './types.ts';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
const SPEC = /^(?:(.)?([<>^=]))?([-+ ])?(#)?(0)?(\d{1,6})?([,_])?(?:\.(\d{1,2}))?([bdeEfFgGosxX%])?$/su;
const BASES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16, d: 10 };

export const str = (value: Value, what: Subject): string => (typeof value === 'string' ? value : repr(value, what));

export function repr(value: Value, what: Subject): string {
  if (value === undefined) return misfit(what, 'set', value);
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return quoted(value);
  if (isNumeric(value)) return isFloat(value) ? floatText(numberOf(value)) : `${asExact(value, what)}`;
  if (Array.isArray(value)) return `[${value.map((item) => repr(item ?? null, what)).join(', ')}]`;
  const entries = Object.entries(value).map(([key, item]) => `${quoted(key)}: ${repr(item ?? null, what)}`);
  return `{${entries.join(', ')}}`;
}

export function quoted(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const escaped = text.replace(/[\\\p{Cc}]/gu, (character) => ESCAPES[character] ?? hex(character));
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}

/** `toFixed`, except that an exact half goes to the even digit. */
export function fixed(number: number, digits: number): string {
  const [, kept = '', last = ''] = /^(.*(\d))\.?50{30}$/.exec(number.toFixed(Math.min(digits + 31, 100))) ?? [];
  return kept && Number(last) % 2 === 0 ? kept : number.toFixed(digits);
}

/** `format(value, spec)` */
export function format(value: Value, spec: string, what: Subject): string {
  const parts = SPEC.exec(spec) ?? fail(`"${spec}"`, 'is no format that is known here');
  const [, fill, align, sign = '', alternate, zero, width = '0', group, precision, type] = parts;
  const digits = precision === undefined ? undefined : Number(precision);
  const isText = type === 's' || (!type && !isNumeric(value));
  const isNegative = !isText && asNumber(boolAsInt(value), what) < 0;
  const base = alternate && type && type !== 'd' && BASES[type] ? `0${type}` : '';
  const prefix = isText ? '' : (isNegative ? '-' : sign.replace('-', '')) + base;
  const plain = isText
    ? [...str(value, what)].slice(0, digits).join('')
    : magnitude(boolAsInt(value), type, digits, what);
  const body = group ? plain.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, group)) : plain;
  const gap = Math.max(0, Number(width) - [...prefix, ...body].length);
  const pad = (count: number): string => (fill ?? zero ?? ' ').repeat(count);
  const side = align ?? (isText ? '<' : zero ? '=' : '>');
  if (side === '=') return prefix + pad(gap) + body;
  const before = side === '<' ? 0 : side === '>' ? gap : Math.floor(gap / 2);
  return pad(before) + prefix + body + pad(gap - before);
}

function magnitude(value: Value, type: string | undefined, digits: number | undefined, what: Subject): string {
  const size = Math.abs(asNumber(value, what));
  if (!type && digits === undefined) return repr(value, what).replace('-', '');
  const base = BASES[type ?? ''];
  if (base && isFloat(value)) misfit(what, 'a whole number', value);
  const text = base ? asExact(value, what).toString(base).replace('-', '') : decimal(size, type ?? 'g', digits ?? 6);
  return /[A-Z]/.test(type ?? '') ? text.toUpperCase() : text;
}

function decimal(size: number, type: string, digits: number): string {
  if (type === '%') return `${fixed(size * 100, digits)}%`;
  if (/f/i.test(type)) return fixed(size, digits);
  if (/e/i.test(type)) return withLongExponent(size.toExponential(digits));
  const significant = digits || 1;
  const exponent = Number(size.toExponential(significant - 1).split('e')[1]);
  const isPlain = exponent >= -4 && exponent < significant;
  const text = isPlain ? fixed(size, significant - 1 - exponent) : decimal(size, 'e', significant - 1);
  return text.replace(/(?:\.0*|(\.\d*?)0+)(?=e|$)/, '$1');
}
