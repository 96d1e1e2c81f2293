import { mistake, unsupported } from '../errors.ts';
import { limitSize } from '../limits.ts';
import { contains, isEqual, order } from './compare.ts';
import { percentFormat } from './format.ts';
import { str } from './print.ts';
import { asInteger, asNumber, asText } from './take.ts';
import { type JinjaValue, misfit, Tuple, tuple } from './value.ts';

type JinjaOperator = (left: JinjaValue, right: JinjaValue) => JinjaValue;

/** An int of more digits than this takes too long to print. */
const MOST_DIGITS = 10_000;

export function finite(number: number): number {
  return Number.isFinite(number) ? number : mistake('this gives no usable number');
}

/** Two ints give an int, and anything else a float. */
const arithmetic =
  (ofInts: (a: bigint, b: bigint) => JinjaValue, ofFloats: (a: number, b: number) => number): JinjaOperator =>
  (left, right) => {
    const [a, b] = [asNumber(left), asNumber(right)];
    return typeof a === 'bigint' && typeof b === 'bigint' ? ofInts(a, b) : finite(ofFloats(Number(a), Number(b)));
  };

const dividing =
  (divide: JinjaOperator): JinjaOperator =>
  (left, right) =>
    Number(asNumber(right)) === 0 ? mistake('this divides by zero') : divide(left, right);

const sum = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
);

/** The remainder has the sign of the divisor. */
const intRemainder = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;
const floatRemainder = (a: number, b: number): number => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b);

const remainder = dividing(arithmetic(intRemainder, floatRemainder));

const digitsOf = (number: bigint): number => (number >= -1n && number <= 1n ? 0 : `${number}`.length);

function limitDigits(digits: number): void {
  if (digits > MOST_DIGITS) mistake(`this number would have more than ${MOST_DIGITS} digits`);
}

const product = arithmetic(
  (a, b) => {
    limitDigits(digitsOf(a) + digitsOf(b));
    return a * b;
  },
  (a, b) => a * b,
);

function intPower(base: bigint, exponent: bigint): JinjaValue {
  if (exponent < 0n) return finite(Number(base) ** Number(exponent));
  limitDigits(digitsOf(base) * Number(exponent));
  return base ** exponent;
}

const likeThe = (model: JinjaValue[], items: JinjaValue[]): JinjaValue[] =>
  model instanceof Tuple ? tuple(items) : items;

function joinTexts(left: string, right: string): string {
  limitSize(left.length + right.length, 'characters');
  return left + right;
}

function add(left: JinjaValue, right: JinjaValue): JinjaValue {
  if (typeof left === 'string') return joinTexts(left, asText(right));
  if (!Array.isArray(left)) return sum(left, right);
  if (!Array.isArray(right) || left instanceof Tuple !== right instanceof Tuple)
    misfit(right, left instanceof Tuple ? 'a tuple' : 'a list');
  limitSize(left.length + right.length, 'items');
  return likeThe(left, [...left, ...right]);
}

function multiply(left: JinjaValue, right: JinjaValue): JinjaValue {
  const [repeated, times] = typeof right === 'string' || Array.isArray(right) ? [right, left] : [left, right];
  if (typeof repeated !== 'string' && !Array.isArray(repeated)) return product(left, right);
  const count = repeated.length === 0 ? 0 : Math.max(0, asInteger(times));
  limitSize(repeated.length * count, typeof repeated === 'string' ? 'characters' : 'items');
  if (typeof repeated === 'string') return repeated.repeat(count);
  return likeThe(repeated, Array.from({ length: count }, () => [...repeated]).flat());
}

const OPERATORS = new Map<string, JinjaOperator>(
  Object.entries({
    '+': add,
    '-': arithmetic(
      (a, b) => a - b,
      (a, b) => a - b,
    ),
    '*': multiply,
    '/': dividing((left, right) => finite(Number(asNumber(left)) / Number(asNumber(right)))),
    '//': dividing(
      arithmetic(
        (a, b) => (a - intRemainder(a, b)) / b,
        (a, b) => Math.round((a - floatRemainder(a, b)) / b),
      ),
    ),
    '%': (left, right) => (typeof left === 'string' ? percentFormat(left, right) : remainder(left, right)),
    '**': arithmetic(intPower, (a, b) => a ** b),
    '~': (left, right) => joinTexts(str(left), str(right)),
    '==': isEqual,
    '!=': (left, right) => !isEqual(left, right),
    '<': (left, right) => order(left, right) < 0,
    '<=': (left, right) => order(left, right) <= 0,
    '>': (left, right) => order(left, right) > 0,
    '>=': (left, right) => order(left, right) >= 0,
    in: (left, right) => contains(right, left),
  } satisfies Record<string, JinjaOperator>),
);

/** Every operator but `and` and `or`. */
export function operate(operator: string, left: JinjaValue, right: JinjaValue): JinjaValue {
  const apply = OPERATORS.get(operator) ?? unsupported(`operator \`${operator}\` here`, 'put the value in brackets');
  return apply(left, right);
}
