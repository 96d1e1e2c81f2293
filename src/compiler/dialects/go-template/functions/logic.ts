import type { BinaryOperator } from '../../../../program/index.ts';
import { call, list, member, method, table, unary } from '../../kit/expr.ts';
import type { GoFunction } from '../scope.ts';
import { choice, logical, not, orElse } from '../values/combine.ts';
import { compares, equals } from '../values/compare.ts';
import { asNumber, asText } from '../values/convert.ts';
import { binary, conditional } from '../values/trees.ts';
import { firstTrue, truthOf } from '../values/truth.ts';
import { constant, type GoValue, isWrittenInteger, MISSING, typed } from '../values/value.ts';

const comparison =
  (operator: BinaryOperator): GoFunction =>
  (_, a, b) =>
    compares(a, operator, b);

const whole = (value: GoValue): GoValue => {
  const number = asNumber(value);
  return number.isCount || isWrittenInteger(number) ? number : typed.number(call('Math.trunc', number));
};

const arithmetic =
  (operator: BinaryOperator, convert = whole): GoFunction =>
  (_, first, ...rest) =>
    [first, ...rest].map(convert).reduce((total, next) => ({
      ...typed.number(binary(total, operator, next)),
      isCount: convert === whole && next.isCount,
    }));

const extreme =
  (name: string, convert = whole): GoFunction =>
  (_, first, ...rest) =>
    typed.number(call(name, ...[first, ...rest].map(convert)));

function logic(operator: '&&' | '||', operands: GoValue[]): GoValue {
  if (operands.every(({ kind }) => kind === 'boolean')) return logical(operator, operands.map(truthOf));
  const result =
    operator === '||'
      ? firstTrue(operands)
      : operands.reduceRight((rest, value) => choice(truthOf(value), rest, value));
  return { ...result, logic: { operator, operands } };
}

const GO_KINDS = { text: 'string', boolean: 'bool', list: 'slice', table: 'map' };

function kindOf(value: GoValue): GoValue {
  if (value.kind !== 'any' && value.kind !== 'number' && !value.maybe) return constant(GO_KINDS[value.kind]);
  const kinds = table(Object.entries({ string: 'string', boolean: 'bool', object: 'map', undefined: 'invalid' }));
  const present = orElse(value, MISSING);
  const ofNumber = conditional(call('Number.isInteger', present), 'int', 'float64');
  const other = typed.text(binary(member(kinds, unary('typeof', present)), '??', ofNumber));
  return choice(typed.boolean(call('Array.isArray', present)), constant('slice'), other);
}

export const LOGIC: Record<string, GoFunction> = {
  eq: (_, a, b, ...more) =>
    logical(
      '||',
      [b, ...more].map((other) => equals(a, other)),
    ),
  deepEqual: (_, a, b) => equals(a, b),
  ne: (_, a, b) => equals(a, b, '!=='),
  lt: comparison('<'),
  le: comparison('<='),
  gt: comparison('>'),
  ge: comparison('>='),
  and: (_, first, ...rest) => logic('&&', [first, ...rest]),
  or: (_, first, ...rest) => logic('||', [first, ...rest]),
  all: (_, ...values) => logical('&&', values.map(truthOf)),
  any: (_, ...values) => logical('||', values.map(truthOf)),
  'not empty': (_, value) => not(truthOf(value)),
  default: (_, fallback, ...given) => firstTrue([...given, fallback]),
  coalesce: (_, first, ...rest) => firstTrue([first, ...rest]),
  ternary: (_, yes, no, test) => choice(truthOf(test), yes, no),
  fail: (_, message) => typed.text(call('fail', asText(message))),
  required: (_, message, value) =>
    choice(typed.boolean(binary(asText(value), '===', '')), typed.any(call('fail', asText(message))), value),
  kindOf: (_, value) => kindOf(value),
  kindIs: (_, kind, value) => equals(kindOf(value), kind),
  'int int64 atoi toInt': (_, value) => whole(value),
  'float64 toFloat': (_, value) => asNumber(value),
  toBool: (_, value) =>
    typed.boolean(method(list(['true', '1', 'yes']), 'includes', method(asText(value), 'toLowerCase'))),
  add: arithmetic('+'),
  sub: arithmetic('-'),
  mul: arithmetic('*'),
  mod: arithmetic('%'),
  div: (_, a, b) => typed.number(call('Math.trunc', binary(whole(a), '/', whole(b)))),
  add1: (_, value) => typed.number(binary(whole(value), '+', 1)),
  addf: arithmetic('+', asNumber),
  subf: arithmetic('-', asNumber),
  mulf: arithmetic('*', asNumber),
  divf: arithmetic('/', asNumber),
  max: extreme('Math.max'),
  min: extreme('Math.min'),
  maxf: extreme('Math.max', asNumber),
  minf: extreme('Math.min', asNumber),
  floor: (_, value) => typed.number(call('Math.floor', asNumber(value))),
  ceil: (_, value) => typed.number(call('Math.ceil', asNumber(value))),
  round: (_, value, digits = constant(0)) =>
    typed.number(call('parseFloat', method(asNumber(value), 'toFixed', asNumber(digits)))),
};
