// The functions of the JMESPath specification.
import { mistake } from '../../../../jinja/errors.ts';
import { contains, order, sortedBy } from '../../../../jinja/values/compare.ts';
import { toNative } from '../../../../jinja/values/native.ts';
import { operate } from '../../../../jinja/values/operators.ts';
import { asNumber, defined } from '../../../../jinja/values/take.ts';
import { Dict, type JinjaValue, numberIn } from '../../../../jinja/values/value.ts';
import { toJson } from '../../../../values/json.ts';

type Expression = (item: JinjaValue) => JinjaValue;

export type QueryArgument = JinjaValue | Expression;

export function jsonTypeOf(value: QueryArgument): string {
  if (typeof value === 'function') return 'expression';
  if (defined(value) === null) return 'null';
  if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
  if (Array.isArray(value)) return 'array';
  return numberIn(value) === undefined ? 'object' : 'number';
}

export const valuesOf = (table: Dict): JinjaValue[] => table.entries().map(([, value]) => value);

const sum = (list: JinjaValue[]): JinjaValue => list.reduce((total, item) => operate('+', total, item), 0n);

const itself: Expression = (item) => item;

/** An expression whose values can be put in order. */
const asKey =
  (expression: Expression): Expression =>
  (item) => {
    const key = expression(item);
    return fits(key, 'number|string')
      ? key
      : mistake(`\`json_query\` cannot put a value of type ${jsonTypeOf(key)} in order`);
  };

/** The first that is least, or with a `sign` of -1 greatest. */
const extreme =
  (sign: number) =>
  (list: JinjaValue[], expression = itself): JinjaValue => {
    const key = asKey(expression);
    return list.length === 0
      ? null
      : list.reduce((best, item) => (sign * order(key(item), key(best)) < 0 ? item : best));
  };

function toNumber(value: JinjaValue): JinjaValue {
  if (typeof value !== 'string') return jsonTypeOf(value) === 'number' ? value : null;
  if (/^\s*[-+]?\d+\s*$/.test(value)) return BigInt(value);
  return /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : null;
}

const rounded = (round: (number: number) => number) => (value: JinjaValue) =>
  typeof value === 'bigint' ? value : BigInt(round(Number(asNumber(value))));

/** By name and the types of the arguments. `number[]` is an array of numbers, and `…` lets the last one repeat. */
const FUNCTIONS: Record<string, (...args: never[]) => JinjaValue> = {
  'abs number': (value: JinjaValue) => (asNumber(value) < 0 ? -asNumber(value) : value),
  'avg number[]': (list: JinjaValue[]) => (list.length === 0 ? null : operate('/', sum(list), BigInt(list.length))),
  'ceil number': rounded(Math.ceil),
  'contains array|string any': contains,
  'ends_with string string': (text: string, end: string) => text.endsWith(end),
  'floor number': rounded(Math.floor),
  'join string string[]': (glue: string, list: string[]) => list.join(glue),
  'keys object': (table: Dict) => table.keys(),
  'length string|array|object': (value: string | JinjaValue[] | Dict) =>
    BigInt(value instanceof Dict ? value.size : [...value].length),
  'map expression array': (expression: Expression, list: JinjaValue[]) => list.map(expression),
  'max number[]|string[]': extreme(-1),
  'max_by array expression': extreme(-1),
  'merge object…': (...tables: Dict[]) => new Dict(tables.flatMap((table) => table.entries())),
  'min number[]|string[]': extreme(1),
  'min_by array expression': extreme(1),
  'not_null any…': (...values: JinjaValue[]) => values.find((value) => value !== null) ?? null,
  'reverse array|string': (value: string | JinjaValue[]) =>
    typeof value === 'string' ? [...value].reverse().join('') : [...value].reverse(),
  'sort number[]|string[]': (list: JinjaValue[]) => sortedBy(list, itself),
  'sort_by array expression': (list: JinjaValue[], expression: Expression) => sortedBy(list, asKey(expression)),
  'starts_with string string': (text: string, start: string) => text.startsWith(start),
  'sum number[]': sum,
  'to_array any': (value: JinjaValue) => (Array.isArray(value) ? value : [value]),
  'to_number any': toNumber,
  'to_string any': (value: JinjaValue) => (typeof value === 'string' ? value : toJson(toNative(value))),
  'type any': jsonTypeOf,
  'values object': valuesOf,
};

function fits(value: QueryArgument, types: string): boolean {
  return types.split('|').some((type) => {
    if (type.endsWith('[]')) return Array.isArray(value) && value.every((item) => fits(item, type.slice(0, -2)));
    return type === 'any' ? typeof value !== 'function' : jsonTypeOf(value) === type;
  });
}

export function callQueryFunction(name: string, args: QueryArgument[]): JinjaValue {
  const [signature, run] =
    Object.entries(FUNCTIONS).find(([each]) => each.startsWith(`${name} `)) ??
    mistake(`\`json_query\` has no function \`${name}\``);
  const types = signature.replace('…', '').split(' ').slice(1);
  const hasCount = signature.endsWith('…') ? args.length >= types.length : args.length === types.length;
  if (!hasCount || !args.every((value, at) => fits(value, types[Math.min(at, types.length - 1)] ?? '')))
    mistake(`in \`json_query\`, \`${name}\` takes (${types.join(', ')}), and has (${args.map(jsonTypeOf).join(', ')})`);
  return run(...(args as never[]));
}
