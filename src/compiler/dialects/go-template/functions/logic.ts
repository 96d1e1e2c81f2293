import type { Builtin } from '../scope.ts';
import { type Code, choice, constant, js, logical, not, orElse } from '../values/code.ts';
import { asNumber, asText, compares, equals, firstTrue, truthOf } from '../values/convert.ts';

const comparison =
  (operator: string): Builtin =>
  (_, a, b) =>
    compares(a, operator, b);

const whole = (code: Code): Code => {
  const number = asNumber(code);
  return /^-?\d+$|\.length$|\bloop\.(index|count)$/.test(number.js) ? number : js.number`Math.trunc(${number})`;
};

const arithmetic =
  (operator: string, convert = whole): Builtin =>
  (_, first, ...rest) =>
    rest.reduce((total, next) => js.number`${total} ${operator} ${convert(next)}`, convert(first));

const extreme =
  (name: string, convert = whole): Builtin =>
  (_, first, ...rest) =>
    js.number`Math.${name}(${[first, ...rest].map(convert)})`;

function logic(operator: '&&' | '||', operands: Code[]): Code {
  if (operands.every(({ kind }) => kind === 'boolean')) return logical(operator, operands.map(truthOf));
  const value =
    operator === '||' ? firstTrue(operands) : operands.reduceRight((rest, code) => choice(truthOf(code), rest, code));
  return { ...value, logic: { operator, operands } };
}

const GO_KINDS = { text: 'string', boolean: 'bool', list: 'slice', table: 'map' };

function kindOf(code: Code): Code {
  if (code.kind !== 'any' && code.kind !== 'number' && !code.maybe) return constant(GO_KINDS[code.kind]);
  const kinds = js.table`{ string: "string", boolean: "bool", object: "map", undefined: "invalid" }`;
  const value = orElse(code, constant(null));
  const other = js.text`${kinds}[typeof ${value}] ?? (Number.isInteger(${value}) ? "int" : "float64")`;
  return choice(js.boolean`Array.isArray(${value})`, constant('slice'), other);
}

export const LOGIC: Record<string, Builtin> = {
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
  all: (_, ...codes) => logical('&&', codes.map(truthOf)),
  any: (_, ...codes) => logical('||', codes.map(truthOf)),
  'not empty': (_, code) => not(truthOf(code)),
  default: (_, fallback, ...given) => firstTrue([...given, fallback]),
  coalesce: (_, first, ...rest) => firstTrue([first, ...rest]),
  ternary: (_, yes, no, test) => choice(truthOf(test), yes, no),
  fail: (_, message) => js.text`fail(${asText(message)})`,
  required: (_, message, code) => choice(js.boolean`${asText(code)} === ""`, js.any`fail(${asText(message)})`, code),
  kindOf: (_, code) => kindOf(code),
  kindIs: (_, kind, code) => equals(kindOf(code), kind),
  'int int64 atoi toInt': (_, code) => whole(code),
  'float64 toFloat': (_, code) => asNumber(code),
  toBool: (_, code) => js.boolean`["true", "1", "yes"].includes(${asText(code)}.toLowerCase())`,
  add: arithmetic('+'),
  sub: arithmetic('-'),
  mul: arithmetic('*'),
  mod: arithmetic('%'),
  div: (_, a, b) => js.number`Math.trunc(${whole(a)} / ${whole(b)})`,
  add1: (_, code) => js.number`${whole(code)} + 1`,
  addf: arithmetic('+', asNumber),
  subf: arithmetic('-', asNumber),
  mulf: arithmetic('*', asNumber),
  divf: arithmetic('/', asNumber),
  max: extreme('max'),
  min: extreme('min'),
  maxf: extreme('max', asNumber),
  minf: extreme('min', asNumber),
  floor: (_, code) => js.number`Math.floor(${asNumber(code)})`,
  ceil: (_, code) => js.number`Math.ceil(${asNumber(code)})`,
  round: (_, code, digits = constant(0)) => js.number`parseFloat(${asNumber(code)}.toFixed(${asNumber(digits)}))`,
};
