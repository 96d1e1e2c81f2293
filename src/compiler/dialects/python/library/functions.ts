import type { CallArguments } from '../../../../jinja/syntax/tree.ts';
import {
  call,
  choice,
  field,
  infix,
  list,
  literal,
  method,
  overItems,
  type PythonValue,
  python,
  table,
  withKind,
} from '../values/code.ts';
import { ANY, BOOL, FLOAT, INT, listOf, STR, tupleOf } from '../values/kinds.ts';
import { inFormat, itemsOf, lengthOf, text, truth } from '../values/operations.ts';
import { DATE_FUNCTIONS } from './dates.ts';
import { pythonHelper } from './methods.ts';
import { extreme, operate } from './operators.ts';
import { PATH_FUNCTIONS } from './paths.ts';
import { binderFor, givenArguments, type Translations } from './signature.ts';

const PI = withKind(literal(Math.PI), FLOAT);

export const MATH_CONSTANTS: Record<string, PythonValue> = {
  pi: PI,
  e: withKind(literal(Math.E), FLOAT),
  tau: infix(literal(2), '*', PI, FLOAT),
};

export const toFloat = (value: PythonValue): PythonValue => python('float', FLOAT, value);

export const sorted = (items: PythonValue, keys?: PythonValue, reverse?: PythonValue): PythonValue =>
  python('sorted', listOf(items.kind.of), ...givenArguments(items, keys, reverse));

export const sum = (items: PythonValue, start?: PythonValue): PythonValue =>
  items.kind.of?.is === 'int' && !start ? call('sum', INT, items) : pythonHelper('sum', ANY)(items, start);

export const reversed = (items: PythonValue): PythonValue => method(itemsOf(items), 'toReversed', itemsOf(items).kind);

/** `key` arrives as the list of each item's key. */
const extremeOf =
  (name: string) =>
  ({ args, named }: CallArguments<PythonValue>): PythonValue => {
    const items = args.length === 1 && args[0] ? itemsOf(args[0]) : list(args);
    const [best, fallback] = [extreme(name, items, named.get('key')), named.get('default')];
    return fallback ? choice(truth(items), best, fallback) : best;
  };

function enumerate(value: PythonValue, start?: PythonValue): PythonValue {
  const items = itemsOf(value);
  const kind = listOf(tupleOf([INT, items.kind.of ?? ANY]));
  if (!start) return method(items, 'entries', kind);
  return python('zip', kind, call('range', ANY, start, infix(start, '+', field(items, 'length'))), items);
}

function dict({ args: [source], named }: CallArguments<PythonValue>): PythonValue {
  if (!source) return table([...named]);
  const base = source.kind.is === 'list' ? call('Object.fromEntries', { is: 'dict' }, source) : source;
  return named.size > 0 ? operate('|', base, table([...named])) : base;
}

const real =
  (name: string) =>
  (...args: PythonValue[]): PythonValue =>
    toFloat(call(`Math.${name}`, FLOAT, ...args));

const each = (names: string, parameters: string, make: (name: string) => Translations[string]): Translations =>
  Object.fromEntries(names.split(' ').map((name) => [`math.${name} ${parameters}`, make(name)]));

const inBase = (spec: string) => (value: PythonValue) => inFormat(value, literal(spec));

const FUNCTIONS: Translations = {
  'str object?': (value = literal('')) => text(value),
  'repr object': pythonHelper('repr'),
  'int x base?': (value: PythonValue, base?: PythonValue) =>
    base ? python('intInBase', INT, value, base) : python('int', INT, value),
  'float x': toFloat,
  'bool x': truth,
  'len object': lengthOf,
  'list|tuple iterable?': (value = list([])) => itemsOf(value),
  'set|frozenset iterable?': (value = list([])) => python('unique', itemsOf(value).kind, value),
  'dict *': dict,
  'range start stop? step?': (...args: PythonValue[]) => call('range', listOf(INT), ...givenArguments(...args)),
  'abs x': (value: PythonValue) => python('abs', value.kind, value),
  'round number ndigits?': (value: PythonValue, digits?: PythonValue) =>
    pythonHelper('round', digits ? value.kind : INT)(value, digits),
  'pow base exp': (a: PythonValue, b: PythonValue) => operate('**', a, b),
  'divmod a b': (a: PythonValue, b: PythonValue) =>
    withKind(list([operate('//', a, b), operate('%', a, b)]), tupleOf([ANY, ANY])),
  'sum iterable start?': (items: PythonValue, start?: PythonValue) => sum(itemsOf(items), start),
  'min *': extremeOf('min'),
  'max *': extremeOf('max'),
  'sorted iterable key? reverse?': (items: PythonValue, keys?: PythonValue, reverse?: PythonValue) =>
    sorted(itemsOf(items), keys, reverse),
  'reversed sequence': reversed,
  'enumerate iterable start?': enumerate,
  'zip *': ({ args }: CallArguments<PythonValue>) =>
    python('zip', listOf(tupleOf(args.map((arg) => itemsOf(arg).kind.of ?? ANY))), ...args),
  'any iterable': (items: PythonValue) => overItems(itemsOf(items), 'some', truth),
  'all iterable': (items: PythonValue) => overItems(itemsOf(items), 'every', truth),
  'format value spec?': (value: PythonValue, spec = literal('')) => inFormat(value, spec),
  'hex x': inBase('#x'),
  'oct x': inBase('#o'),
  'bin x': inBase('#b'),
  'ord c': (value: PythonValue) => method(value, 'codePointAt', INT, 0),
  'isinstance object types': (value: PythonValue, types: PythonValue) =>
    method(types, 'includes', BOOL, python('type', STR, value)),
  ...each('floor ceil trunc', 'x', (name) => (value: PythonValue) => call(`Math.${name}`, INT, value)),
  ...each('sqrt cbrt exp log2 log10 sin cos tan asin acos atan', 'x', real),
  ...each('pow atan2 hypot', 'x y', real),
  'math.fabs x': real('abs'),
  'math.log x base?': (value: PythonValue, base?: PythonValue) =>
    base ? operate('/', real('log')(value), real('log')(base)) : real('log')(value),
  'math.radians x': (value: PythonValue) => toFloat(infix(value, '*', infix(PI, '/', 180))),
  'math.degrees x': (value: PythonValue) => toFloat(infix(value, '*', infix(180, '/', PI))),
  'math.gcd a b': pythonHelper('gcd', INT),
  'math.factorial n': pythonHelper('factorial', INT),
  ...DATE_FUNCTIONS,
  ...PATH_FUNCTIONS,
};

export const applyFunction = binderFor(FUNCTIONS, (name) => `function \`${name}()\``);
