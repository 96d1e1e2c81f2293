import type { BinaryOperator } from '../../../../program/index.ts';
import { spread } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import {
  call,
  infix,
  isOneOf,
  literal,
  merged,
  method,
  type PythonValue,
  prefix,
  python,
  withKind,
} from '../values/code.ts';
import { ANY, BOOL, common, FLOAT, INT, isNumber, listOf, type PythonKind, STR } from '../values/kinds.ts';
import { joined, negated } from '../values/operations.ts';
import { shiftedDate } from './dates.ts';
import { pathOf } from './paths.ts';

const FUNCTIONS: Record<string, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '//': 'floorDivide',
  '%': 'modulo',
  '**': 'power',
};

/** Every operator but `and` and `or`. */
export function operate(operator: string, left: PythonValue, right: PythonValue): PythonValue {
  if (operator === '~')
    return joined([left, right].map((side) => (typeof side.constant === 'string' ? side.constant : side)));
  if (operator === 'in') return contains(right, left);
  if (['==', '!=', 'is'].includes(operator)) return equals(left, right, operator !== '!=');
  if (isOneOf(operator, '<', '<=', '>', '>=')) return compare(operator, left, right);
  if (left.kind.is === 'path' && operator === '/') return pathOf([left, right], left.kind);
  return (
    shiftedDate(operator, left, right) ?? plainOperation(operator, left, right) ?? calculate(operator, left, right)
  );
}

function equals(left: PythonValue, right: PythonValue, wanted: boolean): PythonValue {
  const kinds = [left.kind, right.kind];
  const isPlain =
    kinds.some(({ is }) => is === 'none' || is === 'any') ||
    kinds.every(isNumber) ||
    ['str', 'bool'].includes(common(kinds).is);
  const [a = left, b = right] = [left, right].map((side) => (right.kind.is === 'none' && side.bare) || side);
  if (isPlain) return infix(a, wanted ? '===' : '!==', b);
  const same = python('equal', BOOL, left, right);
  return wanted ? same : negated(same);
}

function compare(operator: BinaryOperator, left: PythonValue, right: PythonValue): PythonValue {
  const isPlain =
    [left, right].some(({ kind }) => isNumber(kind)) && ![left, right].some(({ kind }) => kind.is === 'bool');
  return isPlain ? infix(left, operator, right) : infix(python('compare', INT, left, right), operator, literal(0));
}

function contains(whole: PythonValue, part: PythonValue): PythonValue {
  const { is, of } = whole.kind;
  const isPlain = part.kind.is === 'str' && (is === 'str' || (is === 'list' && of?.is === 'str'));
  return isPlain ? method(whole, 'includes', BOOL, part) : python('contains', BOOL, whole, part);
}

/** Where our operator means the same. */
function plainOperation(operator: string, left: PythonValue, right: PythonValue): PythonValue | undefined {
  const kinds = [left.kind.is, right.kind.is].sort().join(' ');
  if (operator === '+' && (kinds === 'str str' || kinds === 'any str')) return infix(left, '+', right, STR);
  if (operator === '|' && kinds.includes('dict')) return merged(left, right);
  return kinds === 'int int' && isOneOf(operator, '+', '-', '*') ? infix(left, operator, right, INT) : undefined;
}

function calculate(operator: string, left: PythonValue, right: PythonValue): PythonValue {
  const name =
    FUNCTIONS[operator] ?? unsupported(`operator \`${operator}\``, 'use arithmetic, or a comprehension for sets');
  return python(name, resultOf(operator, left.kind, right.kind), left, right);
}

function resultOf(operator: string, left: PythonKind, right: PythonKind): PythonKind {
  const kinds = [left, right];
  if (kinds.some(({ is }) => is === 'str')) return STR;
  if (kinds.some(({ is }) => is === 'list')) return listOf(operator === '+' ? common(kinds).of : left.of);
  if (operator === '/' || kinds.some(({ is }) => is === 'float')) return FLOAT;
  return operator !== '**' && common(kinds).is === 'int' ? INT : ANY;
}

export function signed(operator: string, value: PythonValue): PythonValue {
  if (operator === '+') return withKind(value, value.kind);
  if (typeof value.constant === 'number') return literal(-value.constant);
  return value.kind.is === 'int' ? prefix('-', value, INT) : python('subtract', value.kind, 0, value);
}

/** `min` or `max` of a list. */
export function extreme(name: string, items: PythonValue, keys?: PythonValue): PythonValue {
  const kind = items.kind.of ?? ANY;
  if (keys || kind.is !== 'int') return python(name, kind, items, ...(keys ? [keys] : []));
  return call(`Math.${name}`, INT, ...(items.items ?? [spread(items.expr)]));
}
