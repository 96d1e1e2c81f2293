import type { Given } from '../../../../jinja/tree.ts';
import {
  type Code,
  call,
  choice,
  field,
  infix,
  list,
  literal,
  method,
  overItems,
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
import { binderFor, givenArguments, type Library } from './signature.ts';

const PI = withKind(literal(Math.PI), FLOAT);

export const MATH_CONSTANTS: Record<string, Code> = {
  pi: PI,
  e: withKind(literal(Math.E), FLOAT),
  tau: infix(literal(2), '*', PI, FLOAT),
};

export const toFloat = (value: Code): Code => python('float', FLOAT, value);

export const sorted = (items: Code, keys?: Code, reverse?: Code): Code =>
  python('sorted', listOf(items.kind.of), ...givenArguments(items, keys, reverse));

export const sum = (items: Code, start?: Code): Code =>
  items.kind.of?.is === 'int' && !start ? call('sum', INT, items) : pythonHelper('sum', ANY)(items, start);

export const reversed = (items: Code): Code => method(itemsOf(items), 'toReversed', itemsOf(items).kind);

/** `key` arrives as the list of each item's key. */
const extremeOf =
  (name: string) =>
  ({ args, named }: Given<Code>): Code => {
    const items = args.length === 1 && args[0] ? itemsOf(args[0]) : list(args);
    const [best, fallback] = [extreme(name, items, named.get('key')), named.get('default')];
    return fallback ? choice(truth(items), best, fallback) : best;
  };

function enumerate(value: Code, start?: Code): Code {
  const items = itemsOf(value);
  const kind = listOf(tupleOf([INT, items.kind.of ?? ANY]));
  if (!start) return method(items, 'entries', kind);
  return python('zip', kind, call('range', ANY, start, infix(start, '+', field(items, 'length'))), items);
}

function dict({ args: [source], named }: Given<Code>): Code {
  if (!source) return table([...named]);
  const base = source.kind.is === 'list' ? call('Object.fromEntries', { is: 'dict' }, source) : source;
  return named.size > 0 ? operate('|', base, table([...named])) : base;
}

const real =
  (name: string) =>
  (...args: Code[]): Code =>
    toFloat(call(`Math.${name}`, FLOAT, ...args));

const each = (names: string, parameters: string, make: (name: string) => Library[string]): Library =>
  Object.fromEntries(names.split(' ').map((name) => [`math.${name} ${parameters}`, make(name)]));

const inBase = (spec: string) => (value: Code) => inFormat(value, literal(spec));

const FUNCTIONS: Library = {
  'str object?': (value = literal('')) => text(value),
  'repr object': pythonHelper('repr'),
  'int x base?': (value: Code, base?: Code) =>
    base ? python('intInBase', INT, value, base) : python('int', INT, value),
  'float x': toFloat,
  'bool x': truth,
  'len object': lengthOf,
  'list|tuple iterable?': (value = list([])) => itemsOf(value),
  'set|frozenset iterable?': (value = list([])) => python('unique', itemsOf(value).kind, value),
  'dict *': dict,
  'range start stop? step?': (...args: Code[]) => call('range', listOf(INT), ...givenArguments(...args)),
  'abs x': (value: Code) => python('abs', value.kind, value),
  'round number ndigits?': (value: Code, digits?: Code) =>
    pythonHelper('round', digits ? value.kind : INT)(value, digits),
  'pow base exp': (a: Code, b: Code) => operate('**', a, b),
  'divmod a b': (a: Code, b: Code) => withKind(list([operate('//', a, b), operate('%', a, b)]), tupleOf([ANY, ANY])),
  'sum iterable start?': (items: Code, start?: Code) => sum(itemsOf(items), start),
  'min *': extremeOf('min'),
  'max *': extremeOf('max'),
  'sorted iterable key? reverse?': (items: Code, keys?: Code, reverse?: Code) => sorted(itemsOf(items), keys, reverse),
  'reversed sequence': reversed,
  'enumerate iterable start?': enumerate,
  'zip *': ({ args }: Given<Code>) =>
    python('zip', listOf(tupleOf(args.map((arg) => itemsOf(arg).kind.of ?? ANY))), ...args),
  'any iterable': (items: Code) => overItems(itemsOf(items), 'some', truth),
  'all iterable': (items: Code) => overItems(itemsOf(items), 'every', truth),
  'format value spec?': (value: Code, spec = literal('')) => inFormat(value, spec),
  'hex x': inBase('#x'),
  'oct x': inBase('#o'),
  'bin x': inBase('#b'),
  'ord c': (value: Code) => method(value, 'codePointAt', INT, 0),
  'isinstance object types': (value: Code, types: Code) => method(types, 'includes', BOOL, python('type', STR, value)),
  ...each('floor ceil trunc', 'x', (name) => (value: Code) => call(`Math.${name}`, INT, value)),
  ...each('sqrt cbrt exp log2 log10 sin cos tan asin acos atan', 'x', real),
  ...each('pow atan2 hypot', 'x y', real),
  'math.fabs x': real('abs'),
  'math.log x base?': (value: Code, base?: Code) =>
    base ? operate('/', real('log')(value), real('log')(base)) : real('log')(value),
  'math.radians x': (value: Code) => toFloat(infix(value, '*', infix(PI, '/', 180))),
  'math.degrees x': (value: Code) => toFloat(infix(value, '*', infix(180, '/', PI))),
  'math.gcd a b': pythonHelper('gcd', INT),
  'math.factorial n': pythonHelper('factorial', INT),
  ...DATE_FUNCTIONS,
  ...PATH_FUNCTIONS,
};

export const applyFunction = binderFor(FUNCTIONS, (name) => `function \`${name}()\``);
