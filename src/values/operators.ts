import type { BinaryOperator, ExprOf } from '../program/index.ts';
import { fail, isMissing, misfit, type Subject } from './faults.ts';
import { asExact, asNumber, finite, fromBigInt, isNumeric } from './numbers.ts';
import { toText } from './text.ts';
import { isTable, type Table, type Value } from './value.ts';

export const asCondition = (value: Value, what: Subject): boolean =>
  typeof value === 'boolean' ? value : misfit(what, 'true or false', value, 'compare it, as in `x === "yes"`');

export const asList = (value: Value, what: Subject): Value[] =>
  Array.isArray(value) ? value : misfit(what, 'a list', value);

export const asTable = (value: Value, what: Subject): Table =>
  isTable(value) ? value : misfit(what, 'a table', value);

/** Only what the table itself holds, so that no key leads to a prototype. */
export const own = <Item>(table: Record<string, Item>, key: string): Item | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** `===`: lists and tables are compared by content. */
export function equal(a: Value, b: Value): boolean {
  if (isNumeric(a) && isNumeric(b)) return compare(a, b, 'a number', 'a number') === 0;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => equal(item, b[at]));
  if (isTable(a) && isTable(b)) return Object.keys({ ...a, ...b }).every((key) => equal(own(a, key), own(b, key)));
  return (a ?? null) === (b ?? null);
}

export function compare(a: Value, b: Value, left: Subject, right: Subject): number {
  const [x, y] = [asExact(a, left), asExact(b, right)];
  return x < y ? -1 : Number(x > y);
}

type Eager = Exclude<BinaryOperator, '&&' | '||' | '??'>;

const ARITHMETIC = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
} satisfies Record<string, (a: number, b: number) => number>;

export function operate(operator: Eager, a: Value, b: Value, expr: ExprOf<'binary'>): Value {
  const { left, right } = expr;
  if (operator === '===' || operator === '!==') return equal(a, b) === (operator === '===');
  if (operator === 'in') {
    if (!isTable(b)) misfit(right, 'a table', b, 'for a list or text, write `list.includes(x)`');
    return !isMissing(own(b, toText(a, left)));
  }
  if (operator === '<' || operator === '>' || operator === '<=' || operator === '>=') {
    const order = compare(a, b, left, right);
    return order === 0 ? operator.endsWith('=') : order < 0 === operator.startsWith('<');
  }
  if (operator === '+' && (typeof a === 'string' || typeof b === 'string')) return toText(a, left) + toText(b, right);
  return calculate(operator, a, b, [left, right, expr]);
}

/** Whole numbers stay exact however long they get, so that two times in nanoseconds can be subtracted. */
export function calculate(
  operator: keyof typeof ARITHMETIC,
  a: Value,
  b: Value,
  [left, right, whole]: [Subject, Subject, Subject],
): Value {
  const numbers = [asNumber(a, left), asNumber(b, right)] as const;
  if (numbers[1] === 0 && '/%'.includes(operator)) fail(whole, 'divides by zero');
  const result = finite(ARITHMETIC[operator](...numbers), whole);
  const isLong = [...numbers, result].some((number) => Math.abs(number) > Number.MAX_SAFE_INTEGER);
  const staysWhole = ['+', '-', '*', '%'].includes(operator) || (operator === '**' && Math.abs(result) > 1);
  if (!isLong || !staysWhole || !numbers.every(Number.isInteger)) return result;
  const exactly = ARITHMETIC[operator] as unknown as (a: bigint, b: bigint) => bigint;
  return fromBigInt(exactly(BigInt(asExact(a, left)), BigInt(asExact(b, right))));
}
