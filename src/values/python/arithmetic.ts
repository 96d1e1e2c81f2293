import type { Arguments } from '../arguments.ts';
import { bytesOf } from '../bytes.ts';
import { fromText } from '../convert.ts';
import { fail, misfit, type Subject } from '../faults.ts';
import { asNumber, finite, fromBigInt, isNumeric } from '../numbers.ts';
import { calculate, compare } from '../operators.ts';
import type { Value } from '../value.ts';
import { percent } from './percent.ts';
import { fixed } from './print.ts';
import { boolAsInt, float, isFloat } from './types.ts';

type Operator = '+' | '-' | '*' | '/' | '%' | '**';

function compute(operator: Operator, args: Arguments, a = args.value(0), b = args.value(1)): Value {
  const result = calculate(operator, boolAsInt(a), boolAsInt(b), [
    args.what(0),
    args.what(args.all.length - 1),
    args.call,
  ]);
  return operator === '/' || isFloat(a) || isFloat(b) ? float(asNumber(result, args.call)) : result;
}

/** The remainder has the sign of the divisor. */
function remainder(args: Arguments): Value {
  const rest = compute('%', args);
  const crosses = asNumber(rest, args.call) * asNumber(boolAsInt(args.value(1)), args.what(1)) < 0;
  return crosses ? compute('+', args, rest) : rest;
}

function floorDivide(args: Arguments): Value {
  const whole = compute('-', args, args.value(0), remainder(args));
  if (!isFloat(whole)) return fromBigInt(BigInt(`${whole}`) / BigInt(`${boolAsInt(args.value(1))}`));
  return float(Math.round(asNumber(whole, args.call) / args.number(1)));
}

function add(args: Arguments): Value {
  const [a, b] = args.values();
  if (typeof a === 'string') return typeof b === 'string' ? a + b : misfit(args.what(1), 'text', b);
  return Array.isArray(a) ? [...a, ...args.list(1)] : compute('+', args);
}

function multiply(args: Arguments): Value {
  const at = args.values().findIndex((value) => typeof value === 'string' || Array.isArray(value));
  if (at < 0) return compute('*', args);
  const [repeated, count] = [args.value(at) as string | Value[], Math.max(0, args.integer(1 - at))];
  args.limit(repeated.length * count, 'items', 1_000_000);
  return typeof repeated === 'string' ? repeated.repeat(count) : Array(count).fill(repeated).flat();
}

function round(args: Arguments): Value {
  const [number, digits] = [args.number(0), args.has(1) ? args.integer(1) : 0];
  const scale = 10 ** Math.max(0, -digits);
  const rounded = Number(fixed(number / scale, Math.max(0, digits))) * scale || 0;
  return args.has(1) && isFloat(args.value(0)) ? float(rounded) : rounded;
}

/** With a fallback it is Jinja's filter, which also takes "1.5" for an int. */
function numberFrom(args: Arguments, type: 'integer' | 'number'): Value {
  const value = boolAsInt(args.value(0));
  const text = typeof value === 'string' ? value.replace(/(?<=\d)_(?=\d)/g, '') : undefined;
  const isUsable = isNumeric(value) || /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text ?? '');
  if (!isUsable && args.has(1)) return args.value(1);
  if (type === 'integer' && /\./.test(text ?? '') && !args.has(1)) misfit(args.what(0), 'a whole number', value);
  const number = text === undefined ? value : fromText(text, 'number', args.what(0));
  const plain = asNumber(number, args.what(0));
  return type === 'number' ? float(plain) : isFloat(number) ? Math.trunc(plain) : number;
}

const BASE_OF_PREFIX: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 };

/** Base 0 is the one that the prefix names, or else 10. */
function intInBase(args: Arguments): Value {
  const [, sign, written = ''] = /^\s*([+-]?)([\da-z](?:_?[\da-z])*)\s*$/.exec(args.text(0).toLowerCase()) ?? [];
  const named = BASE_OF_PREFIX[written.slice(0, 2)];
  const base = args.integer(1) || (named ?? 10);
  if (base < 2 || base > 36) fail(args.call, 'needs a base from 2 to 36');
  const digits = [...written.slice(named === base ? 2 : 0).replaceAll('_', '')].map((digit) =>
    Number.parseInt(digit, base),
  );
  if (digits.length === 0 || digits.some(Number.isNaN))
    misfit(args.what(0), `a whole number in base ${base}`, args.value(0));
  const size = digits.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
  return fromBigInt(sign === '-' ? -size : size);
}

/** Text by its bytes, lists item by item, numbers by size. */
export function order(a: Value, b: Value, what: Subject): number {
  if (typeof a === 'string' && typeof b === 'string') return bytesOf(a).compare(bytesOf(b));
  if (!Array.isArray(a) || !Array.isArray(b)) return compare(boolAsInt(a), boolAsInt(b), what, what);
  const orders = a.slice(0, b.length).map((item, at) => order(item, b[at], what));
  return orders.find(Boolean) ?? Math.sign(a.length - b.length);
}

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

function factorial(args: Arguments): Value {
  const count = args.integer(0);
  if (count < 0 || count > 170) fail(args.call, 'needs a number from 0 to 170');
  return fromBigInt(Array.from({ length: count }, (_, at) => BigInt(at + 1)).reduce((a, b) => a * b, 1n));
}

export const ARITHMETIC = {
  add,
  subtract: (args) => compute('-', args),
  multiply,
  divide: (args) => compute('/', args),
  floorDivide,
  modulo: (args) =>
    typeof args.value(0) === 'string' ? percent(args.text(0), args.value(1), args.what(1)) : remainder(args),
  power: (args) => compute('**', args),
  abs: (args) => (args.number(0) < 0 ? compute('-', args, 0, args.value(0)) : args.value(0)),
  round,
  int: (args) => numberFrom(args, 'integer'),
  intInBase,
  float: (args) => numberFrom(args, 'number'),
  sum: (args) => args.list(0).reduce((total, item) => compute('+', args, total, item), args.value(1) ?? 0),
  compare: (args) => order(args.value(0), args.value(1), args.call),
  gcd: (args) => finite(gcd(args.integer(0), args.integer(1)), args.call),
  factorial,
} satisfies Record<string, (args: Arguments) => Value>;
