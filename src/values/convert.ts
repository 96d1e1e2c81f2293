import type { CaptureFormat } from '../program/index.ts';
import { misfit, type Subject } from './faults.ts';
import { parseJson } from './json.ts';
import { asNumber, finite, fromBigInt, isNumeric } from './numbers.ts';
import { loaded } from './optional-modules.ts';
import { DECIMAL } from './spelling.ts';
import type { Value } from './value.ts';

const WHOLE = /^\s*[+-]?\d+\s*$/;
export const NO = /^\s*(false|no|off|0)\s*$/i;
const YES = /^\s*(true|yes|on|1)\s*$/i;
const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

function numberIn(value: Value, what: Subject): number | undefined {
  if (isNumeric(value)) return asNumber(value, what);
  return typeof value === 'string' && DECIMAL.test(value.trim()) ? finite(Number(value), what) : undefined;
}

export const toNumber = (value: Value, what: Subject): number =>
  numberIn(value, what) ?? misfit(what, 'a number', value);

export function toInteger(value: Value, what: Subject): number {
  const number = numberIn(value, what);
  if (number !== undefined && Number.isSafeInteger(number)) return number;
  misfit(what, `a whole number${Number.isInteger(number) ? ' of at most 15 digits' : ''}`, value);
}

export function toBoolean(value: Value, what: Subject): boolean {
  const text = typeof value === 'object' ? '' : `${value}`;
  return YES.test(text) || (!NO.test(text) && misfit(what, 'true or false', value));
}

/** Milliseconds, from seconds or from text such as `500ms` and `1m30s`. */
export function toDuration(value: Value, what: Subject): number {
  const seconds = numberIn(value, what);
  if (seconds !== undefined && seconds >= 0) return Math.round(seconds * 1000);
  let total = 0;
  const rest = (typeof value === 'string' && value.trim() ? value.trim() : '?').replace(
    /(\d+(?:\.\d+)?) ?(ms|[smhd]) ?/gy,
    (_, count: string, unit: string) => {
      total += Number(count) * (UNITS[unit] ?? 0);
      return '';
    },
  );
  if (rest) misfit(what, 'a duration', value, 'write seconds, or a text such as "500ms", "2m" or "1h30m"');
  return Math.round(total);
}

/** What `capture` and `extract` make of a command's output. */
export function fromText(text: string, format: CaptureFormat = 'string', what: Subject = 'the output'): Value {
  switch (format) {
    case 'string':
      return text;
    case 'integer':
      return WHOLE.test(text) ? fromBigInt(BigInt(text)) : toInteger(text, what);
    case 'number':
      return WHOLE.test(text) ? fromBigInt(BigInt(text)) : toNumber(text, what);
    case 'boolean':
      return toBoolean(text, what);
    case 'lines':
      return /^\r?$/.test(text) ? [] : text.replace(/\r?\n$|\r$/, '').split(/\r?\n/);
    case 'json':
      return parseJson(text, what);
    case 'yaml':
      return loaded('yaml').parseYaml(text, what);
    case 'toml':
      return loaded('toml').parseToml(text, what);
  }
}
