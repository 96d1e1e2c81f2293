import { fixed } from '../../values/python/print.ts';
import { mistake } from '../errors.ts';
import type { JinjaSignatures } from '../library/signatures.ts';
import { finite, operate } from '../values/operators.ts';
import { str } from '../values/print.ts';
import { asInteger, asNumber, asOptionalText, asText, defined, isTrue } from '../values/take.ts';
import { type JinjaValue, numberIn } from '../values/value.ts';

const withoutGaps = (text: string): string => text.trim().replace(/(?<=[\da-z])_(?=[\da-z])/gi, '');

function floatIn(value: JinjaValue): number | undefined {
  const text = typeof value === 'string' ? withoutGaps(value) : '';
  const number = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? text : numberIn(defined(value));
  return number === undefined ? undefined : finite(Number(number));
}

const PREFIXES: Record<number, string> = { 2: '0b', 8: '0o', 16: '0x' };

function intIn(text: string, base: number): bigint | undefined {
  const [, sign, written = ''] = /^([+-]?)([\da-z]+)$/.exec(withoutGaps(text).toLowerCase()) ?? [];
  const digits = [...written.slice(written.slice(0, 2) === PREFIXES[base] ? 2 : 0)].map((digit) =>
    Number.parseInt(digit, base),
  );
  if (digits.length === 0 || digits.some(Number.isNaN)) return undefined;
  const size = digits.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
  return sign === '-' ? -size : size;
}

/** "1.5" gives 1, and what is no number gives the fallback. */
function toInt(value: JinjaValue, fallback: JinjaValue = 0n, base: JinjaValue = 10n): JinjaValue {
  const exact = typeof value === 'string' ? intIn(value, asInteger(base)) : numberIn(value);
  if (typeof exact === 'bigint') return exact;
  const float = floatIn(value);
  return float === undefined ? fallback : BigInt(Math.trunc(float));
}

function round(value: JinjaValue, precision: JinjaValue = 0n, method: JinjaValue = 'common'): JinjaValue {
  const [number, digits] = [asNumber(value), asInteger(precision)];
  if (method === 'ceil' || method === 'floor') return Math[method](Number(number) * 10 ** digits) / 10 ** digits || 0;
  if (method !== 'common') mistake('`round` has no such method', 'there are common, ceil and floor');
  if (typeof number === 'bigint' && digits >= 0) return number;
  const scale = 10 ** Math.max(0, -digits);
  const rounded = Number(fixed(Number(number) / scale, Math.min(Math.max(0, digits), 60))) * scale;
  return typeof number === 'bigint' ? BigInt(rounded) : rounded;
}

const UNITS = 'BKMGTPEZY';

function humanReadable(value: JinjaValue, isBits?: JinjaValue, unit?: JinjaValue): string {
  const size = Number(asNumber(value));
  const wanted = asOptionalText(unit);
  const fitting = [...UNITS].findLastIndex((_, power) => size >= 1024 ** power);
  const power = Math.max(0, wanted === undefined ? fitting : UNITS.indexOf(wanted.toUpperCase()));
  const name = power === 0 ? (isTrue(isBits) ? 'bits' : 'Bytes') : UNITS.charAt(power) + (isTrue(isBits) ? 'b' : 'B');
  return `${fixed(size / 1024 ** power, 2)} ${name}`;
}

function humanToBytes(value: JinjaValue, usualUnit: JinjaValue = 'B'): bigint {
  const [, number, unit] =
    /^\s*(\d*\.?\d+)\s*(?:([BKMGTPEZYkmgtpezy])B?)?\s*$/.exec(str(value)) ??
    mistake('`human_to_bytes` cannot read this size', 'write a number and a unit, such as 1.5 GB');
  const power = UNITS.indexOf((unit ?? asText(usualUnit)).charAt(0).toUpperCase());
  return power < 0 ? mistake('`human_to_bytes` has no such unit') : BigInt(fixed(Number(number) * 1024 ** power, 0));
}

function fileSize(value: JinjaValue, isBinary?: JinjaValue): string {
  const size = floatIn(value) ?? Number(asNumber(value));
  const base = isTrue(isBinary) ? 1024 : 1000;
  if (size < base) return size === 1 ? '1 Byte' : `${Math.trunc(size)} Bytes`;
  const power = [...UNITS].findLastIndex((_, at) => size >= base ** at);
  const letter = UNITS.charAt(power);
  return `${fixed(size / base ** power, 1)} ${isTrue(isBinary) ? `${letter}i` : letter.replace('K', 'k')}B`;
}

const float = (value: JinjaValue): number => Number(asNumber(value));

export const NUMBER_FILTERS: JinjaSignatures<JinjaValue> = {
  'int default? base?': toInt,
  'float default?': (value: JinjaValue, fallback: JinjaValue = 0) => floatIn(value) ?? fallback,
  abs: (value: JinjaValue) => (asNumber(value) < 0 ? operate('-', 0n, value) : asNumber(value)),
  'round precision? method?': round,
  'pow y': (value: JinjaValue, exponent: JinjaValue) => finite(float(value) ** float(exponent)),
  'root base?': (value: JinjaValue, base: JinjaValue = 2n) =>
    finite(float(base) === 2 ? Math.sqrt(float(value)) : float(value) ** (1 / float(base))),
  'log base?': (value: JinjaValue, base: JinjaValue = Math.E) =>
    finite(float(base) === 10 ? Math.log10(float(value)) : Math.log(float(value)) / Math.log(float(base))),
  'human_readable isbits? unit?': humanReadable,
  'human_to_bytes default_unit?': humanToBytes,
  'filesizeformat binary?': fileSize,
};
